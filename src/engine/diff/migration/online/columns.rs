//! The steps that add, drop and require a column.

use spec_document::words::quote;

use super::{OnlineMigration, add_unvalidated, squawk_ignore};
use crate::engine::constraint_kind::ConstraintKind;
use crate::engine::diff::change::ChangeKind;
use crate::engine::diff::differences::Difference;
use crate::engine::diff::migration::columns::{alter_column, drop_column};
use crate::engine::diff::migration::{alter_table, drop_constraint, hazard_comments};
use crate::engine::diff::pair::Pair;
use crate::engine::diff::table_pair::TablePair;
use crate::engine::model::{Column, Table};
use crate::engine::quoting::{sql_block, sql_name, sql_text};
use crate::engine::sql;

impl<'a> OnlineMigration<'a> {
    pub(super) fn column(
        &mut self,
        difference: &Difference<'a>,
        tables: &TablePair<'a>,
        pair: Pair<&'a Column<'a>>,
    ) {
        let (table, column, comments) =
            (tables.pair.latest(), pair.latest(), hazard_comments(difference));
        match difference.kind {
            // The column is committed first, so that the user can fill it and go on.
            ChangeKind::Added if column.needs_value() => {
                let action = format!("ADD COLUMN {}", sql::bare_column(column, &self.plain.path));
                self.plain.phases.alter.push(alter_table(table, &action));
                self.plain.describe_column(table, column);
                self.require(table, column, comments);
            }
            ChangeKind::Dropped if !self.is_dropped_at_once(tables, pair) => {
                self.cutover.drop_columns.push(comments + &drop_column(table, column));
            }
            ChangeKind::Nullable if column.identity.is_some() => {
                let statement = alter_column(table, column, "SET NOT NULL");
                let statement = squawk_ignore("adding-not-nullable-field", &statement);
                self.plain.phases.alter.push(comments + &statement);
            }
            ChangeKind::Nullable if !column.is_nullable() => self.require(table, column, comments),
            ChangeKind::Nullable if is_in_primary_key(tables.pair.earliest(), pair.earliest()) => {
                self.cutover.alter.push(comments + &alter_column(table, column, "DROP NOT NULL"));
            }
            _ => self.plain.add(difference),
        }
    }

    /// Returns whether `column` is dropped and cannot be retired, since a name of it may be needed.
    pub(super) fn is_dropped_at_once(
        &self,
        table: &TablePair<'a>,
        column: Pair<&Column<'_>>,
    ) -> bool {
        matches!(column, Pair::Dropped(old) if old.has_sequence()
            || table.column(old.name()).is_some()
            || old.bounds.iter().any(|bound| self.is_name_needed(bound.name)))
    }

    /// Makes `column` required by way of a validated check, which spares `SET NOT NULL` its scan.
    fn require(&mut self, table: &Table<'_>, column: &Column<'_>, comments: String) {
        let (check, full_name) =
            (self.plain.temporary_names.generate(), format!("{}.{}", table.name(), column.name()));
        let [table_name, name] = [table.name(), column.name()].map(sql_name);
        // The check would refuse each update of a row with null, for as long as the script is stopped. A
        // parallel scan would take the processors from the writers.
        let refusal = sql_block(&format!(
            "SET LOCAL max_parallel_workers_per_gather = 0;\n  \
             IF EXISTS (SELECT FROM {table_name} AS own WHERE own.{name} IS NULL) THEN\n    \
             RAISE not_null_violation USING MESSAGE = {};\n  END IF;",
            sql_text(&format!("the column {full_name} contains null values"))
        ));
        let definition = format!("CONSTRAINT {} CHECK ({name} IS NOT NULL)", sql_name(&check));
        let end = [
            alter_column(table, column, "SET NOT NULL"),
            squawk_ignore("ban-drop-constraint", &drop_constraint(table, &check)),
        ];
        let steps = [
            self.step(format!("look for null in {}", quote(&full_name)), comments + &refusal),
            self.step(
                format!("keep null out of {}", quote(&full_name)),
                add_unvalidated(table, &check, &definition),
            ),
            self.validation(table, &check),
            self.step(format!("require {}", quote(&full_name)), end.join("\n")),
        ];
        self.steps.checks.extend(steps);
    }
}

fn is_in_primary_key(table: &Table<'_>, column: &Column<'_>) -> bool {
    let key = table.keys().find(|key| key.kind == ConstraintKind::PrimaryKey);
    key.is_some_and(|key| key.columns.contains(&column.name()))
}
