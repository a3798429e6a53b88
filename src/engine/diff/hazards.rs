//! Finds the differences that lose data, that existing rows can make fail, or that no SQL can make.
//!
//! A difference without a hazard must succeed on any rows that the old snapshot allows, and keep
//! their values. `tests/postgres/migrations.rs` checks that.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::path::Path;

use spec_document::words::{article, quote};
use spec_document::{Location, NodeId};

use super::change::ChangeKind;
use super::column_values::ColumnValues;
use super::differences::{Difference, Subject};
use super::lineage::Lineage;
use super::pairing::{MatchBy, Pair, Pairing, TablePair};
use super::{changed_ids, reused_ids};
use crate::check::Finding;
use crate::code;
use crate::engine::cast::Conversion;
use crate::engine::model::{Bound, Column, Constraint, Reference};

/// The columns of the old keys, by the old names of their table and of their first column.
type KeyIndex<'a> = HashMap<(&'a str, &'a str), HashSet<&'a [&'a str]>>;

/// The old names of a table and of the table that it refers to, and the sorted pairs of columns.
type Link<'a> = (&'a str, &'a str, Vec<(&'a str, &'a str)>);

/// Finds the hazards of one step.
pub(super) struct HazardFinder<'a> {
    pairing: &'a Pairing<'a>,
    lineage: &'a Lineage,
    /// The new snapshot's list of tables, where a dropped table is reported.
    table_list: Location,
    old_path: Option<&'a Path>,
    changed_ids: HashMap<NodeId, Finding>,
    /// The tables whose own id has a warning. The ids of their columns get no `reused-id`.
    tables_with_id_warning: HashSet<NodeId>,
    old_keys: OnceCell<KeyIndex<'a>>,
    old_links: OnceCell<HashSet<Link<'a>>>,
}

impl<'a> HazardFinder<'a> {
    pub(super) fn new(
        pairing: &'a Pairing<'a>,
        lineage: &'a Lineage,
        table_list: Location,
        old_path: Option<&'a Path>,
    ) -> Self {
        Self {
            pairing,
            lineage,
            table_list,
            old_path,
            changed_ids: changed_ids::find(pairing, old_path),
            tables_with_id_warning: HashSet::new(),
            old_keys: OnceCell::new(),
            old_links: OnceCell::new(),
        }
    }

    /// Returns the hazards of `difference`. Those of a table must be asked for before its members'.
    pub(super) fn hazards(&mut self, difference: &Difference<'a>) -> Vec<Finding> {
        let is_table = matches!(difference.subject, Subject::Table);
        if !is_table && self.lineage.is_empty_table(difference.table) {
            return Vec::new();
        }
        let of_id = self.changed_id(difference).or_else(|| self.reused_id(difference));
        if is_table && of_id.is_some() {
            self.tables_with_id_warning.insert(difference.table.pair.latest().object.node.id());
        }
        of_id.into_iter().chain(self.for_rows(difference)).collect()
    }

    /// Returns whether the object of `difference` is one that the migration itself has created. Such
    /// an object holds no data of the user's.
    fn is_created(&self, difference: &Difference<'a>) -> bool {
        self.lineage.has_created(&difference.key())
    }

    fn reused_id(&self, difference: &Difference<'a>) -> Option<Finding> {
        let table = difference.table.pair;
        if difference.kind != ChangeKind::Renamed
            || self.is_created(difference)
            || self.tables_with_id_warning.contains(&table.latest().object.node.id())
        {
            return None;
        }
        let finding = match difference.subject {
            Subject::Table => reused_ids::of_table(table),
            Subject::Column(column) => reused_ids::of_column(column),
            Subject::Bound(..) | Subject::Constraint { .. } => None,
        }?;
        let old = difference.object().earliest().name.node;
        Some(finding.related_in(self.old_path, old, "what had the id before"))
    }

    fn changed_id(&mut self, difference: &Difference<'a>) -> Option<Finding> {
        if !matches!(difference.kind, ChangeKind::Added | ChangeKind::Renamed)
            || matches!(difference.subject, Subject::Bound(..))
        {
            return None;
        }
        let finding = self.changed_ids.remove(&difference.object().after()?.node.id())?;
        let help = format!("{}, or match by name", finding.help.as_deref()?);
        Some(finding.help(help).setting("match", "name"))
    }

    fn for_rows(&self, difference: &Difference<'a>) -> Vec<Finding> {
        use ChangeKind::{Added, Definition, Dropped, Nullable, Revalidated, Type};
        let table = difference.table;
        let hazard = match (difference.subject, difference.kind) {
            (Subject::Column(column), Type) => return self.conversion(difference, column),
            (Subject::Table | Subject::Column(_), Dropped) => {
                (!self.is_created(difference)).then(|| self.dropped(difference))
            }
            (Subject::Column(column), Added | Nullable) => {
                not_null(table, column, &self.lineage.values(table, column))
            }
            (Subject::Bound(column, bound), Added | Definition) => {
                let values = self.lineage.values(table, column).converted(column);
                tighter_bound(table, column, bound.latest(), &values)
            }
            (Subject::Constraint { pair, .. }, Added | Definition | Revalidated) => {
                let new = pair.latest();
                match &new.target {
                    Some(reference) => self.foreign_key(table, new, reference),
                    None => self.key(table, new),
                }
            }
            _ => None,
        };
        hazard.into_iter().collect()
    }

    fn dropped(&self, difference: &Difference<'a>) -> Finding {
        let old = difference.object().earliest();
        let (at, noun, name, lost) = match (difference.subject, difference.table.pair.after()) {
            (Subject::Column(column), Some(table)) => (
                table.object.name.node.into(),
                "column",
                qualified_name(difference.table, column),
                "values",
            ),
            _ => (self.table_list, "table", quote(old.name()), "rows"),
        };
        let message = format!("the {noun} {name} is dropped, with all its {lost}");
        let finding = Finding::new(&code::DATA_LOSS, at, message).related_in(
            self.old_path,
            old.name.node,
            format!("the {noun} that is dropped"),
        );
        let help = format!("keep the {noun}; if it has only been renamed,");
        match self.pairing.by {
            MatchBy::Id => finding.help(format!("{help} give it its id {}", old.id.value)),
            MatchBy::Name => finding.help(format!("{help} match by id")).setting("match", "id"),
        }
    }

    fn conversion(
        &self,
        difference: &Difference<'a>,
        column: Pair<&'a Column<'a>>,
    ) -> Vec<Finding> {
        let (table, is_created) = (difference.table, self.is_created(difference));
        let (old, new) = (column.earliest().ty, column.latest().ty);
        let (name, from, to) = (qualified_name(table, column), old.value.name(), new.value.name());
        let hazard = |code, message: String, help: &str| {
            let finding = Finding::new(code, new, message).help(help);
            finding.related_in(self.old_path, old.node, "its type before")
        };
        let data_loss = |lost| {
            let message = format!("{name} loses {lost} as {} `{to}`", article(to));
            let help = format!("keep it, and add a new `{to}` column");
            (!is_created).then(|| hazard(&code::DATA_LOSS, message, &help)).into_iter()
        };
        let values = self.lineage.values(table, column);
        match values.conversion(column) {
            Conversion::Identity | Conversion::Lossless => Vec::new(),
            Conversion::Impossible if is_created && values.are_all_null() => Vec::new(),
            Conversion::Lossy { lost } => data_loss(lost).collect(),
            Conversion::Parse { lost } => {
                let message = format!("{name} may hold a text that does not convert to `{to}`");
                let note = column.cast().requirement().map(str::to_owned);
                let help = "correct such rows before you migrate";
                data_loss(lost)
                    .chain([hazard(&code::MAY_FAIL, message, help).maybe_note(note)])
                    .collect()
            }
            Conversion::Impossible => {
                let message = format!("{name} cannot be converted from `{from}` to `{to}`");
                let help = "add a new column, and drop this one once you have copied its values";
                vec![hazard(&code::IMPOSSIBLE_CHANGE, message, help)]
            }
        }
    }

    fn key(&self, table: &TablePair<'a>, key: &'a Constraint<'a>) -> Option<Finding> {
        let columns: Vec<_> = key.columns.iter().filter_map(|name| table.column(name)).collect();
        let has_no_duplicates = |&column: &Pair<&Column<'_>>| {
            let values = self.lineage.values(table, column).converted(column);
            values.are_distinct || values.are_all_null()
        };
        if columns.iter().any(has_no_duplicates) || self.includes_old_key(table, &columns) {
            return None;
        }
        let message = format!(
            "existing rows of {} may have duplicates in the key {}",
            quote(table.pair.latest().name()),
            quote(key.name())
        );
        let finding = Finding::new(&code::MAY_FAIL, key.object.name.node, message);
        Some(finding.help("remove any duplicates before you migrate"))
    }

    /// Returns whether `columns` include all those of an old key, with values that stay different.
    fn includes_old_key(&self, table: &TablePair<'a>, columns: &[Pair<&'a Column<'a>>]) -> bool {
        let keys = self.old_keys.get_or_init(|| {
            let mut keys = KeyIndex::new();
            for table in self.pairing.old {
                for columns in table.keys().map(|key| &key.columns) {
                    keys.entry((table.name(), columns[0])).or_default().insert(columns);
                }
            }
            keys
        });
        let stays_different = |&&column: &&Pair<&Column<'_>>| {
            !self.lineage.values(table, column).conversion(column).may_merge_values()
        };
        let preserved = columns.iter().filter(stays_different).filter_map(|column| column.before());
        let names: HashSet<_> = preserved.map(Column::name).collect();
        let table = table.pair.earliest().name();
        let mut candidates = names.iter().filter_map(|&name| keys.get(&(table, name))).flatten();
        candidates.any(|key| key.iter().all(|name| names.contains(name)))
    }

    fn foreign_key(
        &self,
        table: &TablePair<'a>,
        key: &'a Constraint<'a>,
        reference: &Reference<'a>,
    ) -> Option<Finding> {
        let target = self.pairing.table(reference.table)?;
        let (own, theirs) = (&key.columns, &reference.columns);
        let refers_to_itself = std::ptr::eq(table, target) && own == theirs;
        // PostgreSQL does not check a row in which any column of the foreign key is null.
        let mut columns = own.iter().filter_map(|name| table.column(name));
        let is_never_checked =
            columns.any(|column| self.lineage.values(table, column).are_all_null());
        let stays_equal = own.iter().zip(theirs).all(|(own, theirs)| {
            table.column(own).zip(target.column(theirs)).is_some_and(|(a, b)| stay_equal(a, b))
        });
        if refers_to_itself
            || is_never_checked
            || (stays_equal && self.was_linked((table, own), (target, theirs)))
        {
            return None;
        }
        let message = format!(
            "existing rows of {} may have no match in {} for the foreign key {}",
            quote(table.pair.latest().name()),
            quote(reference.table),
            quote(key.name())
        );
        let finding = Finding::new(&code::MAY_FAIL, key.object.name.node, message);
        Some(finding.help("correct such rows before you migrate, or fill both tables first"))
    }

    /// Returns whether an old foreign key led from the first columns to the second.
    fn was_linked(
        &self,
        (table, own): (&TablePair<'a>, &[&str]),
        (target, theirs): (&TablePair<'a>, &[&str]),
    ) -> bool {
        let links = self.old_links.get_or_init(|| {
            let mut links = HashSet::new();
            for table in self.pairing.old {
                links.extend(table.foreign_keys().map(|(key, reference)| {
                    link(table.name(), reference.table, &key.columns, &reference.columns)
                }));
            }
            links
        });
        let (Some(own), Some(theirs)) = (table.old_names(own), target.old_names(theirs)) else {
            return false;
        };
        links.contains(&link(
            table.pair.earliest().name(),
            target.pair.earliest().name(),
            &own,
            &theirs,
        ))
    }
}

fn link<'a>(table: &'a str, target: &'a str, own: &[&'a str], theirs: &[&'a str]) -> Link<'a> {
    let mut columns: Vec<_> = own.iter().copied().zip(theirs.iter().copied()).collect();
    columns.sort_unstable();
    (table, target, columns)
}

/// Returns whether equal values of the two columns are still equal after their conversions.
fn stay_equal(own: Pair<&Column<'_>>, theirs: Pair<&Column<'_>>) -> bool {
    let [old, new] = [own.earliest(), own.latest()].map(|column| column.ty().storage());
    let [their_old, their_new] =
        [theirs.earliest(), theirs.latest()].map(|column| column.ty().storage());
    let keeps_value = |column: Pair<&Column<'_>>| {
        column.earliest().ty().is_comparable_with(column.latest().ty())
            && !column.conversion().may_merge_values()
    };
    // A date equals the timestamp of its midnight, but their texts differ.
    let convert_alike = new == their_new && (old == their_old || old.is_comparable_with(new));
    convert_alike || (keeps_value(own) && keeps_value(theirs))
}

fn not_null(
    table: &TablePair<'_>,
    column: Pair<&Column<'_>>,
    values: &ColumnValues,
) -> Option<Finding> {
    let new = column.after().filter(|new| !new.is_nullable() && values.may_be_null)?;
    let name = qualified_name(table, column);
    let (message, help) = match column {
        Pair::Both(..) => (
            format!("{name} becomes required, but existing rows may hold null"),
            "fill in those rows before you migrate; a default applies only to new rows",
        ),
        _ => (
            format!("the new column {name} is required, but existing rows get no value for it"),
            "give it a `default`, or add it as nullable and require it once it is filled",
        ),
    };
    let at = new.not_null.unwrap_or(new.ty.node);
    Some(Finding::new(&code::MAY_FAIL, at, message).help(help))
}

fn tighter_bound(
    table: &TablePair<'_>,
    column: Pair<&Column<'_>>,
    bound: &Bound<'_>,
    values: &ColumnValues,
) -> Option<Finding> {
    let limit = Some(bound.limit).filter(|_| !values.are_within(bound))?;
    let message = format!(
        "existing rows may break the `{}` of {} for {}",
        bound.key(),
        limit.value,
        qualified_name(table, column)
    );
    let help = match column {
        Pair::Added(_) => "give the new column a `default` within the bound",
        _ => "correct such rows before you migrate, or widen the bound",
    };
    Some(Finding::new(&code::MAY_FAIL, limit, message).help(help))
}

/// Returns `table.column` between backticks, with the latest names.
fn qualified_name(table: &TablePair<'_>, column: Pair<&Column<'_>>) -> String {
    format!("`{}.{}`", table.pair.latest().name(), column.latest().name())
}
