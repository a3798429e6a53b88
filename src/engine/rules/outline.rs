//! [`Outline`]: the part of a table that the rules for all tables need.
//!
//! Keeping whole tables would make a large file take half as much memory again, and more time.

use std::cell::OnceCell;

use spec_document::Node;

use crate::check::InvalidNodes;
use crate::engine::model::{Integer, Name};
use crate::engine::name_index::{Lookup, NameIndex};
use crate::engine::partial_model::{ColumnList, PartialConstraint, PartialTable};

pub(super) struct Tables<'d> {
    pub all: Vec<Outline<'d>>,
    index: NameIndex<'d>,
}

pub(super) struct Outline<'d> {
    pub id: Option<Integer<'d>>,
    pub name: Option<Name<'d>>,
    pub serial_columns: Box<[Name<'d>]>,
    /// The names of its primary key and its unique constraints.
    pub key_names: Box<[Name<'d>]>,
    pub foreign_keys: Box<[ForeignKey<'d>]>,
    /// The signatures of the keys, sorted.
    keys: Box<[Signature<'d>]>,
    node: Node<'d>,
    invalid: &'d InvalidNodes,
    whole: OnceCell<Box<PartialTable<'d>>>,
}

pub(super) struct ForeignKey<'d> {
    /// The position among the table's constraints.
    pub position: usize,
    /// The table and the key that it needs, or `None` if a mistake leaves that open.
    needs: Option<(&'d str, Signature<'d>)>,
}

/// The columns of a key, sorted, each with the family of its type.
type Signature<'d> = Vec<(&'d str, u8)>;

impl<'d> Tables<'d> {
    pub(super) fn new(all: Vec<Outline<'d>>) -> Self {
        Self { index: NameIndex::new(all.iter().map(|table| table.name), true), all }
    }

    pub(super) fn find(&self, name: &str) -> Lookup<&Outline<'d>> {
        self.index.find(name, &self.all)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'d str> {
        self.index.names()
    }

    pub(super) fn repeat_a_name(&self) -> bool {
        self.index.has_repeats()
    }

    /// Returns whether a table has just the key that `foreign_key` needs.
    pub(super) fn satisfy(&self, foreign_key: &ForeignKey<'d>) -> bool {
        let Some((name, signature)) = &foreign_key.needs else { return false };
        self.find(name).one().is_some_and(|table| table.keys.binary_search(signature).is_ok())
    }
}

impl<'d> Outline<'d> {
    pub(super) fn of(table: &PartialTable<'d>) -> Self {
        let serials = table.columns.iter().filter(|column| column.is_serial());
        let keys = table.constraints.iter().filter(|constraint| constraint.is_key());
        let mut signatures: Box<[_]> =
            table.valid_keys().filter_map(|columns| signature(table, columns, columns)).collect();
        signatures.sort_unstable();
        let mut foreign_keys = Vec::new();
        for (position, constraint) in table.constraints.iter().enumerate() {
            if constraint.target.is_some() {
                foreign_keys.push(ForeignKey { position, needs: needs(table, constraint) });
            }
        }
        Self {
            id: table.id,
            name: table.name,
            serial_columns: serials.filter_map(|column| column.name).collect(),
            key_names: keys.filter_map(|key| key.name).collect(),
            foreign_keys: foreign_keys.into(),
            keys: signatures,
            node: table.node,
            invalid: table.invalid,
            whole: OnceCell::new(),
        }
    }

    /// Returns the table, which is read again for this. Only a mistake needs that.
    pub(super) fn whole(&self) -> &PartialTable<'d> {
        self.whole.get_or_init(|| Box::new(PartialTable::read(self.node, self.invalid)))
    }
}

fn needs<'d>(
    table: &PartialTable<'d>,
    foreign_key: &PartialConstraint<'d>,
) -> Option<(&'d str, Signature<'d>)> {
    let target = foreign_key.target.as_ref()?;
    let (own, theirs) = (foreign_key.columns.as_ref()?, target.columns.as_ref()?);
    if !own.is_valid || !theirs.is_valid || own.names.len() != theirs.names.len() {
        return None;
    }
    Some((target.table?.value, signature(table, own, theirs)?))
}

/// Returns the names in `named`, with the types of the columns `typed` of `table`.
fn signature<'d>(
    table: &PartialTable<'d>,
    typed: &ColumnList<'d>,
    named: &ColumnList<'d>,
) -> Option<Signature<'d>> {
    let mut signature = Vec::with_capacity(named.names.len());
    for (column, name) in typed.names.iter().zip(&named.names) {
        let ty = table.column(column.value).one()?.ty?;
        signature.push((name.value, ty.value.properties().family as u8));
    }
    signature.sort_unstable();
    Some(signature)
}

#[cfg(test)]
mod tests {
    use spec_document::{Document, Options};

    use super::*;

    /// Returns whether `own` columns may refer to `theirs` of `target`, in a table with a key on
    /// `[a, b]`.
    fn is_satisfied(own: &str, target: &str, theirs: &str) -> bool {
        let text = format!(
            "name: t
columns: [{{name: a, type: serial}}, {{name: b, type: text}}, {{name: n, type: integer}}]
constraints:
- {{type: unique, columns: [a, b]}}
- {{type: foreign_key, columns: {own}, references: {{table: {target}, columns: {theirs}}}}}"
        );
        let (document, _) = Document::read(text.as_bytes(), Options::default());
        let invalid = InvalidNodes::new(&[]);
        let tables =
            Tables::new(vec![Outline::of(&PartialTable::read(document.root().unwrap(), &invalid))]);
        tables.satisfy(&tables.all[0].foreign_keys[0])
    }

    #[test]
    fn only_a_whole_key_with_comparable_types_satisfies_a_foreign_key() {
        for (own, target, theirs, expected) in [
            ("[n, b]", "t", "[a, b]", true),
            ("[b, n]", "t", "[b, a]", true),
            ("[b, n]", "t", "[a, b]", false),
            ("[n]", "t", "[a]", false),
            ("[n, b, a]", "t", "[a, b]", false),
            ("[n, b]", "t", "[n, b]", false),
            ("[x, b]", "t", "[a, b]", false),
            ("[n, b]", "other", "[a, b]", false),
        ] {
            assert_eq!(is_satisfied(own, target, theirs), expected, "{own} to {target} {theirs}");
        }
    }
}
