//! Sequences, and the identities that have one.

use spec::import::{SqlType, ValueClass};
use squawk_parser::SyntaxKind::{
    GENERATED_ALWAYS, IF_EXISTS, IF_NOT_EXISTS, OPTION_AS_TYPE, OPTION_CACHE, OPTION_INCREMENT,
    OPTION_LOGGED, OPTION_MAX_VALUE, OPTION_MIN_VALUE, OPTION_NO_CYCLE, OPTION_NO_MAX_VALUE,
    OPTION_NO_MIN_VALUE, OPTION_OWNED_BY, OPTION_RESTART, OPTION_SEQUENCE_NAME, OPTION_START,
    OWNER_TO, QUALIFIED_COLUMN_NAME_REF, SEQUENCE, SEQUENCE_OPTION_LIST, SEQUENCE_REF,
};

use super::names::Namespace;
use super::statements::{required, unsupported};
use super::{Catalog, Identity, Object, QualifiedName, Relation, Sequence, Spanned};
use crate::error::Result;
use crate::syntax::{Name, Node};

impl Catalog {
    pub(super) fn create_sequence(&mut self, statement: Node<'_>) -> Result<()> {
        let node = required(statement, SEQUENCE)?;
        let name = self.new_name(node);
        if statement.has(IF_NOT_EXISTS) && self.names.relation(&name).is_some() {
            return Ok(());
        }
        let sequence = self.add_sequence(name, node)?;
        statement.nodes().try_for_each(|option| self.apply_option(sequence, option))
    }

    pub(super) fn alter_sequence(&mut self, statement: Node<'_>) -> Result<()> {
        let node = required(statement, SEQUENCE_REF)?;
        if statement.has(IF_EXISTS) && self.find_relation(&node.path()).is_none() {
            return Ok(());
        }
        let Relation::Sequence(sequence) = self.require_relation(&node.path(), node.span())? else {
            return Err(unsupported(statement));
        };
        // Any other action may rename it or move it.
        let is_option = |own: &Node<'_>| {
            let first = own.tokens().next().map(|token| token.text().to_ascii_lowercase());
            own.kind() == SEQUENCE_REF || !matches!(first.as_deref(), Some("rename" | "set"))
        };
        match statement.nodes().find(|own| !is_option(own)) {
            Some(action) => Err(unsupported(action)),
            None => statement.nodes().try_for_each(|option| self.apply_option(sequence, option)),
        }
    }

    /// Makes a column an identity. `clause` has the words after `GENERATED`.
    pub(super) fn add_identity(
        &mut self,
        table: usize,
        index: usize,
        clause: Node<'_>,
    ) -> Result<()> {
        let name = clause.find(OPTION_SEQUENCE_NAME).and_then(|option| option.path().pop());
        let sequence = self.add_owned_sequence(table, index, name, clause)?;
        for option in clause.child(SEQUENCE_OPTION_LIST).into_iter().flat_map(Node::nodes) {
            self.apply_option(sequence, option)?;
        }
        let column = self.column(table, index);
        let value = Identity { is_always: clause.has(GENERATED_ALWAYS), sequence };
        (column.identity, column.is_not_null) =
            (Some(Spanned { value, span: clause.span() }), true);
        Ok(())
    }

    /// Adds the sequence that `node` gives to a column, and returns its position.
    pub(super) fn add_owned_sequence(
        &mut self,
        table: usize,
        index: usize,
        name: Option<Name>,
        node: Node<'_>,
    ) -> Result<usize> {
        let owner = &self.tables[table];
        let column = std::slice::from_ref(&owner.columns[index].object.name);
        let name =
            name.unwrap_or_else(|| self.names.choose(owner, column, "seq", Namespace::Relations));
        let sequence =
            self.add_sequence(QualifiedName { schema: owner.schema.clone(), name }, node)?;
        self.sequences[sequence].owner = Some((table, index));
        Ok(sequence)
    }

    fn add_sequence(&mut self, name: QualifiedName, node: Node<'_>) -> Result<usize> {
        let position = self.sequences.len();
        self.names.add_relation(name.clone(), Relation::Sequence(position), node.span())?;
        let object = Object::new(name.name, node, node);
        self.sequences.push(Sequence { object, schema: name.schema, owner: None, limit: None });
        Ok(position)
    }

    fn apply_option(&mut self, position: usize, option: Node<'_>) -> Result<()> {
        let value = option.nodes().next();
        let number = value.and_then(|own| own.text().parse::<i64>().ok());
        let limit = match option.kind() {
            OPTION_AS_TYPE => value
                .map(|own| self.data_type(own))
                .transpose()?
                .flatten()
                .and_then(|ty| largest(ty.sql)),
            OPTION_MAX_VALUE => number,
            _ => None,
        };
        let sequence = &mut self.sequences[position];
        match (option.kind(), limit) {
            (_, Some(limit)) if sequence.limit.as_ref().is_some_and(|(own, _)| *own < limit) => {}
            (_, Some(limit)) => sequence.limit = Some((limit, Spanned::clause(option))),
            // Where a sequence stands is part of the rows.
            (
                SEQUENCE | SEQUENCE_REF | IF_EXISTS | IF_NOT_EXISTS | OWNER_TO
                | OPTION_SEQUENCE_NAME | OPTION_RESTART | OPTION_NO_MIN_VALUE | OPTION_NO_MAX_VALUE
                | OPTION_NO_CYCLE | OPTION_LOGGED,
                _,
            ) => {}
            (OPTION_START | OPTION_INCREMENT | OPTION_MIN_VALUE | OPTION_CACHE, _)
                if number == Some(1) => {}
            (OPTION_OWNED_BY, _) => {
                let owner = option
                    .child(QUALIFIED_COLUMN_NAME_REF)
                    .map(|own| self.find_column(own))
                    .transpose()?;
                self.sequences[position].owner = owner.flatten();
            }
            _ => sequence.object.add_clause(option),
        }
        Ok(())
    }

    /// Returns the positions of the table and of the column that `node` names, unless it is one of
    /// something that is left out.
    pub(super) fn find_column(&self, node: Node<'_>) -> Result<Option<(usize, usize)>> {
        let mut path = node.path();
        let name = path.pop().unwrap_or_default();
        // A composite type has columns too.
        if self.find_type(&path) == Some(None) {
            return Ok(None);
        }
        let Relation::Table(table) = self.require_relation(&path, node.span())? else {
            return Ok(None);
        };
        Ok(self.tables[table].require_column(&name, node.span())?.map(|index| (table, index)))
    }
}

fn largest(ty: SqlType) -> Option<i64> {
    if let ValueClass::Integer { max } = ty.class() { Some(max) } else { None }
}
