//! [`CostModel`]: finds what each difference costs. `tests/postgres/extended/costs.rs` compares that with
//! what PostgreSQL does.

use std::collections::HashSet;

use spec_document::words::quote;

use super::change::ChangeKind;
use super::cost::{Blocking, Cost, Work};
use super::differences::{Difference, Subject};
use super::enum_pair::Rebuild;
use super::lineage::Lineage;
use super::pair::{ObjectKey, Pair};
use super::pairing::Pairing;
use super::table_index::TableIndex;
use super::table_pair::TablePair;
use super::wording;
use crate::check::Finding;
use crate::code;
use crate::engine::cast::CastKind;
use crate::engine::model::{Column, Table};

const INSTANT: Cost = Cost { work: Work::Instant, blocks: Blocking::ReadsAndWrites };
const CONCURRENT_INSTANT: Cost = Cost { work: Work::Instant, blocks: Blocking::Nothing };
const CONCURRENT_SCAN: Cost = Cost { work: Work::Scan, blocks: Blocking::Nothing };
const SHARED_SCAN: Cost = Cost { work: Work::Scan, blocks: Blocking::Writes };
const EXCLUSIVE_SCAN: Cost = Cost { work: Work::Scan, blocks: Blocking::ReadsAndWrites };
const REWRITE: Cost = Cost { work: Work::Rewrite, blocks: Blocking::ReadsAndWrites };

#[derive(Default)]
pub(super) struct CostModel {
    /// The tables that the steps so far have locked against readers. One transaction keeps each lock.
    exclusively_locked: HashSet<ObjectKey>,
}

impl CostModel {
    /// Sets the cost of each of the next step's `differences` that is in a table with rows.
    pub(super) fn assign<'a>(
        &mut self,
        pairing: &Pairing<'a>,
        lineage: &Lineage,
        differences: &mut [Difference<'a>],
    ) {
        for difference in &mut *differences {
            let has_rows = table_of(difference).is_some_and(|own| !lineage.is_empty_table(own));
            if has_rows {
                difference.cost = cost(pairing, difference, pairing.options.is_online);
            }
        }
        if !pairing.options.is_online {
            self.add_exclusive_locks(pairing, differences);
            for difference in differences.iter_mut().filter(|own| own.cost == Some(SHARED_SCAN)) {
                if self.exclusively_locked.contains(&difference.subject.owner().key()) {
                    difference.cost = Some(EXCLUSIVE_SCAN);
                }
            }
        }
        differences.chunk_by_mut(Difference::has_same_owner).for_each(omit_implied_costs);
    }

    fn add_exclusive_locks<'a>(&mut self, pairing: &Pairing<'a>, differences: &[Difference<'a>]) {
        let (locked, mut has_casts) = (&mut self.exclusively_locked, false);
        for difference in differences {
            if difference.cost.is_some_and(|own| own.blocks == Blocking::ReadsAndWrites) {
                locked.insert(difference.subject.owner().key());
            }
            has_casts |= difference.kind == ChangeKind::Type;
            // Dropping a foreign key locks its target too.
            locked.extend(difference.dropped_targets(pairing).into_iter().map(TablePair::key));
        }
        // PostgreSQL itself drops and adds each foreign key that has a resized column on either side.
        let is_cast = |table: &TablePair<'a>, names: &[&str]| {
            let mut columns = names.iter().filter_map(|name| table.old_column(name));
            columns.any(|column| pairing.cast(column).kind != CastKind::Identity)
        };
        for table in pairing.tables.iter().filter(|_| has_casts) {
            for (key, reference) in table.pair.before().into_iter().flat_map(Table::foreign_keys) {
                if let Some(target) = pairing.old_table(reference.table)
                    && (is_cast(table, &key.columns) || is_cast(target, &reference.columns))
                {
                    locked.extend([table.key(), target.key()]);
                }
            }
        }
    }
}

fn table_of<'a>(difference: &Difference<'a>) -> Option<&'a TablePair<'a>> {
    if let Subject::Table(table) = difference.subject.owner() { Some(table) } else { None }
}

/// Returns the cost of `difference` as the only one of its migration. That of an enum is `None`.
fn cost<'a>(pairing: &Pairing<'a>, difference: &Difference<'a>, is_online: bool) -> Option<Cost> {
    use ChangeKind::{
        Added, Definition, Description, Dropped, Identity, Nullable, Renamed, Revalidated, Type,
    };
    let (table, Difference { subject, kind, .. }) = (table_of(difference)?, difference);
    let validation = if is_online { CONCURRENT_SCAN } else { EXCLUSIVE_SCAN };
    let is_built_with_cast =
        || TableIndex::pair_of(*subject).is_some_and(|own| own.is_built_with_cast(pairing, table));
    Some(match (*subject, kind) {
        (_, Description) | (Subject::Index(..), Renamed) => CONCURRENT_INSTANT,
        (Subject::Column(_, own), Added | Type | Revalidated) if pairing.rewrites_table(own) => {
            REWRITE
        }
        (Subject::Column(_, own), Added) if own.latest().needs_value() => validation,
        (Subject::Column(_, own), Type | Revalidated) => {
            type_change(pairing, table, own, is_online)
        }
        // A column must be required before it can become an identity.
        (Subject::Column(_, own), Nullable) if own.latest().identity.is_some() => EXCLUSIVE_SCAN,
        (Subject::Column(_, own), Nullable) if !own.latest().is_nullable() => validation,
        (Subject::Column(_, own), Identity) if own.earliest().identity.is_none() => {
            new_sequence(table, own)
        }
        (Subject::Index(..), Added) if !is_online => SHARED_SCAN,
        (Subject::Constraint(_, own), Added) if !is_online && !own.latest().is_key() => SHARED_SCAN,
        (Subject::Index(_, own), Dropped) if is_online && !own.latest().is_key() => {
            CONCURRENT_INSTANT
        }
        (
            Subject::Bound(..) | Subject::Constraint(..) | Subject::Index(..),
            Added | Definition | Revalidated,
        ) => {
            if is_built_with_cast() {
                EXCLUSIVE_SCAN
            } else {
                validation
            }
        }
        _ => INSTANT,
    })
}

/// Returns the cost of a change of type that rewrites nothing.
fn type_change<'a>(
    pairing: &Pairing<'a>,
    table: &TablePair<'a>,
    column: Pair<&'a Column<'a>>,
    is_online: bool,
) -> Cost {
    let (old, new, cast) = (column.earliest(), column.latest(), pairing.cast(column));
    if cast.kind == CastKind::Identity {
        return if new.is_serial() { new_sequence(table, column) } else { INSTANT };
    }
    let checks_bounds = !is_online && !old.bounds.is_empty() && !new.bounds.is_empty();
    let kept = table.indexes.iter().filter(|pair| pair.after().is_some());
    let rebuilds_index = kept
        .filter_map(|pair| pair.before())
        .map(TableIndex::Index)
        .any(|index| index.is_invalidated_by(&cast) && index.used_columns().contains(&old.name()));
    if checks_bounds || rebuilds_index { EXCLUSIVE_SCAN } else { INSTANT }
}

/// Returns the cost of finding the largest value of `column`, after which its new sequence continues.
fn new_sequence(table: &TablePair<'_>, column: Pair<&Column<'_>>) -> Cost {
    let is_key = table.constraints.iter().any(|pair| {
        matches!(pair, Pair::Both(old, new) if old.is_key() && old.kind == new.kind
            && old.columns == [column.earliest().name()] && new.columns == [column.latest().name()])
    });
    if is_key { INSTANT } else { EXCLUSIVE_SCAN }
}

/// Takes the cost from what is only created again in one table, if another change to it costs as much.
fn omit_implied_costs(differences: &mut [Difference<'_>]) {
    let is_consequence = |own: &Difference<'_>| {
        own.kind == ChangeKind::Revalidated
            && own.hazards.is_empty()
            && !matches!(own.subject, Subject::Column(..))
    };
    let greatest =
        differences.iter().filter(|own| !is_consequence(own)).filter_map(|own| own.cost).max();
    for difference in differences.iter_mut().filter(|own| is_consequence(own)) {
        difference.cost.take_if(|own| Some(*own) <= greatest);
    }
}

/// Returns the `blocks-writes` finding of `difference`, if its cost has been assigned and is such.
pub(super) fn blocking<'a>(pairing: &Pairing<'a>, difference: &Difference<'a>) -> Option<Finding> {
    let Cost { work, blocks } = difference.cost.filter(|own| own.blocks_writes())?;
    let message = format!(
        "{} {} the table {}, and blocks {} meanwhile",
        wording::action(difference),
        if work == Work::Rewrite { "rewrites" } else { "scans" },
        quote(table_of(difference)?.pair.latest().name()),
        blocks.words()
    );
    let finding = Finding::new(&code::BLOCKS_WRITES, wording::location(difference)?, message);
    // An online migration commits such a value first, and keeps the enum.
    let only_uses_new_value = !pairing.options.is_online
        && matches!(difference.subject, Subject::Column(_, own)
        if difference.kind == ChangeKind::Revalidated
            && pairing.same_enum(own).is_some_and(|own| own.rebuild == Some(Rebuild::UsesNewValue)));
    if only_uses_new_value || !cost(pairing, difference, true)?.blocks_writes() {
        return Some(finding.help("migrate online, so that writers go on").setting("online", ""));
    }
    let alternative = match (work, difference.kind) {
        (Work::Rewrite, ChangeKind::Added) => ", or add it with no default and fill it in batches",
        (Work::Rewrite, _) => ", or add a new column and fill that in batches",
        _ => "",
    };
    Some(finding.help(format!("migrate when the table can be out of use{alternative}")))
}
