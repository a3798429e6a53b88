//! [`TableIndex`]: an index of a table, be it that of a key or one of its own.

use super::differences::Subject;
use super::pair::Pair;
use super::pairing::Pairing;
use super::table_pair::TablePair;
use crate::engine::cast::{Cast, CastKind};
use crate::engine::constraint_kind::ConstraintKind;
use crate::engine::index_method::IndexMethod;
use crate::engine::model::{Constraint, Index};

#[derive(Clone, Copy)]
pub(super) enum TableIndex<'a> {
    Key(&'a Constraint<'a>),
    Index(&'a Index<'a>),
}

impl<'a> TableIndex<'a> {
    /// Returns the indexes that `subject` has in the two snapshots, unless it has none in either.
    pub(super) fn pair_of(subject: Subject<'a>) -> Option<Pair<Self>> {
        match subject {
            Subject::Constraint(_, pair) => Some(pair.filter(Constraint::is_key)?.map(Self::Key)),
            Subject::Index(_, pair) => Some(pair.map(Self::Index)),
            _ => None,
        }
    }

    pub(super) fn name(self) -> &'a str {
        match self {
            Self::Key(key) => key.name(),
            Self::Index(index) => index.name(),
        }
    }

    pub(super) fn is_primary_key(self) -> bool {
        matches!(self, Self::Key(key) if key.kind == ConstraintKind::PrimaryKey)
    }

    /// Returns its columns, if a foreign key can refer to them.
    pub(super) fn key_columns(self) -> Option<Vec<&'a str>> {
        match self {
            Self::Key(key) => Some(key.columns.clone()),
            Self::Index(index) => index.is_key().then(|| index.column_names()),
        }
    }

    /// Returns its columns, and those of its conditions.
    pub(super) fn used_columns(self) -> Vec<&'a str> {
        match self {
            Self::Key(key) => key.columns.clone(),
            Self::Index(index) => {
                let tested = index.conditions.iter().map(|own| own.column);
                index.columns.iter().map(|own| own.name).chain(tested).collect()
            }
        }
    }

    /// Returns whether it must be built anew after `cast` of one of its columns.
    pub(super) fn is_invalidated_by(self, cast: &Cast<'_>) -> bool {
        // PostgreSQL keeps no partial index, and none that stores the elements of an array or a hash of it.
        let is_lost = |index: &Index<'_>| {
            !index.conditions.is_empty()
                || (cast.to.is_array && index.method != IndexMethod::Btree)
                || (cast.converts_values()
                    && index.columns.iter().any(|own| own.operator_class.is_some()))
        };
        cast.kind != CastKind::Identity
            && (cast.rewrites_table() || matches!(self, Self::Index(index) if is_lost(index)))
    }

    /// Returns whether a change of type in `table` invalidates this index of the old snapshot.
    pub(super) fn is_invalidated(self, pairing: &Pairing<'a>, table: &TablePair<'a>) -> bool {
        let mut columns = self.used_columns().into_iter().filter_map(|name| table.old_column(name));
        columns.any(|column| self.is_invalidated_by(&pairing.cast(column)))
    }
}

impl<'a> Pair<TableIndex<'a>> {
    /// Returns whether an online migration builds the new index in the transaction that changes a type.
    /// The old one cannot stay, and the table must not be without either.
    pub(super) fn is_built_with_cast(self, pairing: &Pairing<'a>, table: &TablePair<'a>) -> bool {
        // Another primary key may still be there.
        matches!(self, Self::Both(old, new)
            if old.is_invalidated(pairing, table) && (old.is_primary_key() || !new.is_primary_key()))
    }
}
