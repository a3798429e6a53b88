//! The statements that turn the tables of one snapshot into those of another.
//!
//! Each difference adds statements to some of the [`Phases`]. All drops come first, under the old
//! names, and free those names. The renames follow, and then all else under the new names.

use std::collections::{HashMap, HashSet};

use spec_document::NodeId;

use super::change::ChangeKind;
use super::differences::{Difference, Subject};
use super::pairing::{Pair, Pairing};
use super::renames::{self, Rename, Renamed};
use crate::engine::cast::{Conversion, Using};
use crate::engine::model::{Bound, Column, Constraint, Table};
use crate::engine::quoting::{sql_block, sql_comment, sql_name, sql_text};
use crate::engine::relations::sequence_names;
use crate::engine::sql::{self, TypeNames};

/// The statements, in the order in which they run.
#[derive(Default)]
struct Phases<'a> {
    /// A foreign key keeps its target's table, key and column types from changing.
    drop_foreign_keys: Vec<String>,
    drop_tables: Vec<String>,
    drop_constraints: Vec<String>,
    drop_columns: Vec<String>,
    renames: Vec<Rename<'a>>,
    /// New tables whose names a new sequence could otherwise take.
    reserve_tables: Vec<String>,
    /// These follow the order of the new snapshot, so that PostgreSQL names each new sequence as it
    /// would in an empty database.
    alter: Vec<String>,
    add_foreign_keys: Vec<String>,
    describe: Vec<String>,
}

struct Migration<'a> {
    phases: Phases<'a>,
    old_sequences: &'a HashMap<NodeId, String>,
    new_sequences: &'a HashMap<NodeId, String>,
    dropped_tables: HashSet<&'a str>,
    named_like_sequences: HashSet<&'a str>,
    types: TypeNames,
}

/// Returns the statements of one step, which are none if the tables are the same.
pub(super) fn statements(pairing: &Pairing<'_>, differences: &[Difference<'_>]) -> String {
    let [old_sequences, new_sequences] = [pairing.old, pairing.new].map(sequence_names);
    let may_be_hidden = sql::may_be_hidden(pairing.old) || sql::may_be_hidden(pairing.new);
    let dropped = pairing.tables.iter().filter(|table| table.pair.after().is_none());
    let mut migration = Migration {
        phases: Phases::default(),
        old_sequences: &old_sequences,
        new_sequences: &new_sequences,
        dropped_tables: dropped.map(|table| table.pair.earliest().name()).collect(),
        named_like_sequences: sql::named_like_sequences(pairing.new),
        types: if may_be_hidden { TypeNames::Qualified } else { TypeNames::Plain },
    };
    for difference in differences {
        migration.add(difference);
    }
    migration.rename_sequences(pairing);

    let mut blocks = migration.phases.into_blocks();
    if may_be_hidden && !blocks.is_empty() {
        blocks.insert(0, sql::SEARCH_CATALOGUE_LAST.to_owned());
        blocks.push(sql::RESTORE_SEARCH_PATH.to_owned());
    }
    blocks.join("\n\n")
}

impl Phases<'_> {
    fn into_blocks(self) -> Vec<String> {
        let phases = [
            self.drop_foreign_keys,
            self.drop_tables,
            self.drop_constraints,
            self.drop_columns,
            renames::statements(self.renames),
            self.reserve_tables,
            self.alter,
            self.add_foreign_keys,
            self.describe,
        ];
        phases.iter().filter(|phase| !phase.is_empty()).map(|phase| phase.join("\n")).collect()
    }
}

/// Returns a comment line for each hazard of `difference`.
fn hazard_comments(difference: &Difference<'_>) -> String {
    let lines = difference.hazards.iter();
    lines
        .map(|hazard| sql_comment(&format!("{:?}: {}", hazard.code, hazard.message)) + "\n")
        .collect()
}

fn alter_table(table: &Table<'_>, action: &str) -> String {
    format!("ALTER TABLE {} {action};", sql_name(table.name()))
}

fn alter_column(table: &Table<'_>, column: &Column<'_>, action: &str) -> String {
    alter_table(table, &format!("ALTER COLUMN {} {action}", sql_name(column.name())))
}

fn drop_constraint(table: &Table<'_>, name: &str) -> String {
    alter_table(table, &format!("DROP CONSTRAINT {}", sql_name(name)))
}

impl<'a> Migration<'a> {
    fn add(&mut self, difference: &Difference<'a>) {
        let is_in_new_table = difference.table.pair.before().is_none();
        match difference.subject {
            Subject::Table => self.table(difference),
            Subject::Constraint { pair, .. } if is_in_new_table => {
                self.phases
                    .add_foreign_keys
                    .extend(sql::add_foreign_key(difference.table.pair.latest(), pair.latest()));
            }
            // All else in a new table is created with it.
            _ if is_in_new_table => {}
            Subject::Column(column) => self.column(difference, column),
            Subject::Bound(column, bound) => self.bound(difference, column.latest(), bound),
            // A recreated constraint gets its new name and description when it is added.
            Subject::Constraint { is_recreated: true, .. }
                if matches!(difference.kind, ChangeKind::Renamed | ChangeKind::Description) =>
            {
                let comments = hazard_comments(difference);
                self.phases
                    .alter
                    .extend((!comments.is_empty()).then(|| comments.trim_end().into()));
            }
            Subject::Constraint { pair, .. } => self.constraint(difference, pair),
        }
    }

    fn rename(&mut self, difference: &Difference<'a>, object: Renamed, names: Pair<&'a str>) {
        self.phases.renames.push(Rename {
            object,
            table: difference.table.pair.earliest().name(),
            from: names.earliest().to_owned(),
            to: names.latest(),
            comments: hazard_comments(difference),
        });
    }

    fn table(&mut self, difference: &Difference<'a>) {
        let (pair, comments) = (difference.table.pair, hazard_comments(difference));
        let table = pair.latest();
        match difference.kind {
            ChangeKind::Added => {
                let is_reserved = self.named_like_sequences.contains(table.name());
                self.phases.reserve_tables.extend(is_reserved.then(|| sql::reserve(table)));
                let create = if is_reserved { sql::fill } else { sql::create };
                self.phases.alter.push(comments + &create(table, self.types));
                self.phases.alter.extend(sql::add_twin_keys(table));
                self.phases.describe.extend(sql::comments(table));
            }
            ChangeKind::Dropped => {
                // A table cannot be dropped while another one that is still to be dropped refers to it.
                for (key, reference) in table.foreign_keys() {
                    if reference.table != table.name()
                        && self.dropped_tables.contains(reference.table)
                    {
                        self.phases.drop_foreign_keys.push(drop_constraint(table, key.name()));
                    }
                }
                let name = sql_name(table.name());
                self.phases.drop_tables.push(format!("{comments}DROP TABLE {name};"));
            }
            ChangeKind::Renamed => self.rename(difference, Renamed::Table, pair.map(Table::name)),
            _ => self.phases.describe.push(sql::comment_on_table(table)),
        }
    }

    fn column(&mut self, difference: &Difference<'a>, pair: Pair<&'a Column<'a>>) {
        let (table, column) = (difference.table.pair.latest(), pair.latest());
        let comments = hazard_comments(difference);
        match difference.kind {
            ChangeKind::Added => {
                let action = format!("ADD COLUMN {}", sql::column(column, self.types));
                self.phases.alter.push(comments + &alter_table(table, &action));
                let comment =
                    column.object.description.map(|_| sql::comment_on_column(table, column));
                self.phases.describe.extend(comment);
            }
            ChangeKind::Dropped => {
                let action = format!("DROP COLUMN {}", sql_name(column.name()));
                let table = difference.table.pair.earliest();
                self.phases.drop_columns.push(comments + &alter_table(table, &action));
            }
            ChangeKind::Renamed => self.rename(difference, Renamed::Column, pair.map(Column::name)),
            ChangeKind::Type => self.change_type(difference, pair),
            // A conversion and a new sequence each set the default themselves.
            ChangeKind::Default
                if pair.conversion() != Conversion::Identity || column.is_serial() => {}
            ChangeKind::Default => {
                let action = set_default(column).unwrap_or_else(|| "DROP DEFAULT".to_owned());
                self.phases.alter.push(alter_column(table, column, &action));
            }
            ChangeKind::Nullable => {
                let action = if column.is_nullable() { "DROP NOT NULL" } else { "SET NOT NULL" };
                self.phases.alter.push(comments + &alter_column(table, column, action));
            }
            _ => self.phases.describe.push(sql::comment_on_column(table, column)),
        }
    }

    fn change_type(&mut self, difference: &Difference<'a>, pair: Pair<&'a Column<'a>>) {
        let (old_table, table) = (difference.table.pair.earliest(), difference.table.pair.latest());
        let (old, new) = (pair.earliest(), pair.latest());
        let alter = &mut self.phases.alter;
        if let Some(sequence) = self.old_sequences.get(&old.object.node.id()) {
            self.phases.drop_constraints.extend([
                alter_column(old_table, old, "DROP DEFAULT"),
                format!("DROP SEQUENCE {};", sql_name(sequence)),
            ]);
        }
        if pair.conversion() != Conversion::Identity {
            // `USING` does not apply to the default, which may have no cast to the new type.
            alter.extend(set_default(old).map(|_| alter_column(table, new, "DROP DEFAULT")));
            let ty = self.types.of(new.ty().storage());
            let Using { expression, reason } = pair.cast().using(&sql_name(new.name()), &ty);
            let action = format!("TYPE {ty} USING {expression}");
            alter.extend(reason.map(sql_comment));
            alter.push(hazard_comments(difference) + &alter_column(table, new, &action));
            alter.extend(set_default(new).map(|action| alter_column(table, new, &action)));
        }
        if let Some(sequence) = self.new_sequences.get(&new.object.node.id()) {
            alter.extend(make_serial(table, new, sequence));
        }
    }

    fn bound(
        &mut self,
        difference: &Difference<'a>,
        column: &Column<'a>,
        pair: Pair<&'a Bound<'a>>,
    ) {
        if difference.kind == ChangeKind::Renamed {
            // A bound with a new value gets its new name when it is added again.
            if pair.earliest().limit.value == pair.latest().limit.value {
                self.rename(difference, Renamed::Constraint, pair.map(|bound| bound.name));
            }
            return;
        }
        let tables = difference.table.pair;
        if let Some(old) = pair.before() {
            self.phases.drop_constraints.push(drop_constraint(tables.earliest(), old.name));
        }
        if let Some(new) = pair.after() {
            let statement = sql::add(tables.latest(), &sql::check(column, new));
            self.phases.alter.push(hazard_comments(difference) + &statement);
        }
    }

    fn constraint(&mut self, difference: &Difference<'a>, pair: Pair<&'a Constraint<'a>>) {
        let (old_table, table) = (difference.table.pair.earliest(), difference.table.pair.latest());
        if difference.kind == ChangeKind::Renamed {
            let object = if pair.latest().is_key() { Renamed::Key } else { Renamed::Constraint };
            return self.rename(difference, object, pair.map(Constraint::name));
        }
        let phases = &mut self.phases;
        if difference.kind == ChangeKind::Description {
            return phases.describe.push(sql::comment_on_constraint(table, pair.latest()));
        }
        if let Some(old) = pair.before() {
            let phase = if old.is_key() {
                &mut phases.drop_constraints
            } else {
                &mut phases.drop_foreign_keys
            };
            phase.push(drop_constraint(old_table, old.name()));
        }
        let Some(new) = pair.after() else { return };
        let comments = hazard_comments(difference);
        match sql::add_foreign_key(table, new) {
            Some(statement) => phases.add_foreign_keys.push(comments + &statement),
            None => phases.alter.push(comments + &sql::add(table, &sql::key(new))),
        }
        phases
            .describe
            .extend(new.object.description.map(|_| sql::comment_on_constraint(table, new)));
    }

    /// Gives each sequence the name that it would get in an empty database. That follows the names
    /// of its table and its column, and may also depend on other tables.
    fn rename_sequences(&mut self, pairing: &Pairing<'a>) {
        for table in &pairing.tables {
            for &column in &table.columns {
                if let Pair::Both(old, new) = column
                    && let Some(from) = self.old_sequences.get(&old.object.node.id())
                    && let Some(to) = self.new_sequences.get(&new.object.node.id())
                    && from != to
                {
                    self.phases.renames.push(Rename {
                        object: Renamed::Sequence,
                        table: table.pair.earliest().name(),
                        from: from.clone(),
                        to,
                        comments: String::new(),
                    });
                }
            }
        }
    }
}

/// Gives an integer column a new `sequence`, which continues after the column's largest value.
fn make_serial(table: &Table<'_>, column: &Column<'_>, sequence: &str) -> [String; 5] {
    let [table_name, name, sequence] = [table.name(), column.name(), sequence].map(sql_name);
    let (table_literal, literal) = (sql_text(&table_name), sql_text(&sequence));
    // A sequence must have its table's owner, and the role that migrates may be another.
    let set_owner = format!(
        "EXECUTE format('ALTER SEQUENCE %s OWNER TO %I', {literal}, (\n    \
         SELECT pg_get_userbyid(relowner) FROM pg_catalog.pg_class \
         WHERE oid = to_regclass({table_literal})\n  ));"
    );
    [
        format!("CREATE SEQUENCE {sequence} AS {};", column.ty().storage().properties().sql_name),
        sql_block(&set_owner),
        format!("ALTER SEQUENCE {sequence} OWNED BY {table_name}.{name};"),
        alter_column(table, column, &format!("SET DEFAULT nextval({literal})")),
        format!("SELECT setval({literal}, max({name})) FROM {table_name} HAVING max({name}) > 0;"),
    ]
}

fn set_default(column: &Column<'_>) -> Option<String> {
    Some(format!("SET DEFAULT {}", sql::default(column.non_null_default()?)))
}
