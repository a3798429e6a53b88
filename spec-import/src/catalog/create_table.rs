//! `CREATE TABLE`, and the definition of a column.

use spec::import::SqlType;
use spec::import::codes;
use spec_document::words::quote;
use squawk_parser::SyntaxKind::{
    COLLATE, COLLATION_REF, COLUMN, COLUMN_NAME, COLUMN_NAME_REF, COMPRESSION_METHOD,
    CONSTRAINT_NAME, CONSTRAINT_NAME_CLAUSE, DEFAULT_CONSTRAINT, GENERATED_CONSTRAINT,
    GENERATED_IDENTITY, IF_NOT_EXISTS, INHERITS, LIKE_CLAUSE, NOT_NULL_CONSTRAINT, NOT_VALID,
    NULL_CONSTRAINT, OF_TYPE, PARTITION_BY, PARTITION_OF, STORAGE, TABLE_ARG_LIST, TABLE_NAME,
    TABLE_NAME_REF, TEMP, USING_METHOD, WITH_OPTIONS, WITHOUT_OIDS,
};

use super::constraints::{PendingConstraint, is_constraint};
use super::data_type::is_type;
use super::names::duplicate;
use super::statements::{required, unsupported};
use super::{
    Catalog, Column, DataType, Expression, Object, QualifiedName, Relation, Spanned,
    TEMPORARY_SCHEMA, Table,
};
use crate::error::{Error, Result};
use crate::syntax::Node;

impl Catalog {
    pub(super) fn create_table(&mut self, statement: Node<'_>) -> Result<()> {
        let node = required(statement, TABLE_NAME)?;
        let mut name = self.new_name(node);
        if statement.has(TEMP) {
            name.schema = TEMPORARY_SCHEMA.into();
        }
        if statement.has(IF_NOT_EXISTS) && self.names.relation(&name).is_some() {
            return Ok(());
        }
        let position = self.tables.len();
        self.names.add_relation(name.clone(), Relation::Table(position), node.span())?;
        self.schemas_in_use.insert(name.schema.clone());
        let mut table = Table::new(Object::new(name.name, node, statement), name.schema);
        let defaults = [&self.settings.tablespace, &self.settings.access_method];
        table.object.clauses.extend(defaults.into_iter().flatten().cloned());
        for clause in statement.nodes() {
            self.add_table_clause(&mut table, clause);
        }
        self.tables.push(table);

        let mut pending = Vec::new();
        let elements = || statement.child(TABLE_ARG_LIST).into_iter().flat_map(Node::nodes);
        for element in elements() {
            match element.kind() {
                COLUMN => self.add_column(position, element, &mut pending)?,
                NOT_NULL_CONSTRAINT => {}
                LIKE_CLAUSE => return Err(unsupported(element)),
                _ => pending.push(self.constraint(element, None)?),
            }
        }
        // Such a constraint may come before its column.
        for element in elements().filter(|own| own.kind() == NOT_NULL_CONSTRAINT) {
            self.add_not_null(position, element)?;
        }
        // A new table has no rows that a constraint could leave unchecked.
        for own in &mut pending {
            own.constraint.is_unchecked = false;
        }
        self.add_constraints(position, pending)
    }

    fn add_table_clause(&self, table: &mut Table, clause: Node<'_>) {
        let parents = || clause.nodes().filter(|node| node.kind() == TABLE_NAME_REF);
        match clause.kind() {
            TABLE_NAME | TABLE_ARG_LIST | IF_NOT_EXISTS | TEMP | WITHOUT_OIDS => {}
            USING_METHOD if clause.nodes().all(|method| method.name() == "heap") => {}
            PARTITION_BY => table.object.refuse("it is partitioned"),
            PARTITION_OF => table.object.refuse("it is a partition"),
            OF_TYPE => table.object.refuse_for(clause),
            INHERITS => {
                table.object.refuse("it inherits from another table");
                table.parents.extend(parents().filter_map(|parent| {
                    match self.find_relation(&parent.path()) {
                        Some(Relation::Table(position)) => Some(position),
                        _ => None,
                    }
                }));
            }
            _ => table.object.add_clause(clause),
        }
    }

    /// Adds the column that `definition` defines to the table at `position`, and its constraints to
    /// `pending`.
    pub(super) fn add_column(
        &mut self,
        position: usize,
        definition: Node<'_>,
        pending: &mut Vec<PendingConstraint>,
    ) -> Result<()> {
        let node = required(definition, COLUMN_NAME)?;
        let (name, table) = (node.name(), &mut self.tables[position]);
        let index = table.columns.len();
        if table.column_position(&name).is_some() {
            return if definition.has(IF_NOT_EXISTS) {
                Ok(())
            } else {
                Err(duplicate(&name, node.span()))
            };
        }
        let has_type = definition.nodes().any(is_type);
        if !has_type && table.object.unsupported.is_none() {
            return Err(Error::new(
                codes::SYNTAX,
                node.span(),
                format!("the column {} has no type", quote(&name)),
            ));
        }
        table.column_positions.insert(name.clone(), index);
        let object = Object::new(name.clone(), node, definition);
        table.columns.push(Column {
            object,
            ty: None,
            is_not_null: false,
            default: None,
            identity: None,
        });

        for clause in definition.nodes() {
            match clause.kind() {
                COLUMN_NAME | IF_NOT_EXISTS | WITH_OPTIONS | NULL_CONSTRAINT => {}
                NOT_NULL_CONSTRAINT => self.set_not_null(position, index, clause),
                DEFAULT_CONSTRAINT => self.set_default(position, index, clause),
                GENERATED_CONSTRAINT => match clause.child(GENERATED_IDENTITY) {
                    Some(identity) => self.add_identity(position, index, identity)?,
                    None => self
                        .column(position, index)
                        .object
                        .refuse("it is generated from other columns"),
                },
                COLLATE | STORAGE | COMPRESSION_METHOD => {
                    self.add_column_clause(position, index, clause);
                }
                _ if is_type(clause) => self.set_type(position, index, clause)?,
                _ if is_constraint(clause) => pending.push(self.constraint(clause, Some(&name))?),
                _ => self.column(position, index).object.refuse_for(clause),
            }
        }
        Ok(())
    }

    pub(super) fn column(&mut self, table: usize, index: usize) -> &mut Column {
        &mut self.tables[table].columns[index]
    }

    fn add_column_clause(&mut self, table: usize, index: usize, clause: Node<'_>) {
        let collation = clause.child(COLLATION_REF).and_then(|own| own.path().pop());
        if collation.as_deref() != Some("default") {
            self.column(table, index).object.add_clause(clause);
        }
    }

    fn set_type(&mut self, table: usize, index: usize, node: Node<'_>) -> Result<()> {
        let Some(storage) = serial_storage(node) else {
            let ty = self.data_type(node)?.filter(|ty| ty.sql.is_writable());
            let column = self.column(table, index);
            column.ty = ty;
            if ty.is_none() {
                column.object.refuse(format!("a snapshot cannot hold the type {}", node.quoted()));
            }
            return Ok(());
        };
        let sequence = self.add_owned_sequence(table, index, None, node)?;
        let column = self.column(table, index);
        column.ty = SqlType::built_in(storage, &[]).map(DataType::of);
        column.default =
            Some(Spanned { value: Expression::NextValue(sequence), span: node.span() });
        column.is_not_null = true;
        Ok(())
    }

    /// Gives a column the default of `clause`, whose last node is the expression.
    pub(super) fn set_default(&mut self, table: usize, index: usize, clause: Node<'_>) {
        let mut node = clause.nodes().last().unwrap_or(clause);
        // The parser takes a `COLLATE` after a default for part of it, which it is not.
        if let (DEFAULT_CONSTRAINT, COLLATE, Some(inner)) =
            (clause.kind(), node.kind(), node.nodes().next())
        {
            let name = node.child(COLLATION_REF).unwrap_or(node);
            let value = format!("`COLLATE {}", &name.quoted()[1..]);
            self.column(table, index).object.clauses.push(Spanned { value, span: name.span() });
            node = inner;
        }
        self.column(table, index).default =
            Some(Spanned { value: self.expression(node), span: node.span() });
    }

    /// Follows a `NOT NULL` that names its column, as PostgreSQL 18 allows.
    pub(super) fn add_not_null(&mut self, table: usize, clause: Node<'_>) -> Result<()> {
        let node = required(clause, COLUMN_NAME_REF)?;
        if let Some(index) = self.tables[table].require_column(&node.name(), node.span())? {
            self.set_not_null(table, index, clause);
        }
        Ok(())
    }

    fn set_not_null(&mut self, table: usize, index: usize, clause: Node<'_>) {
        if let Some(name) = clause.find(CONSTRAINT_NAME) {
            self.not_null_names.insert(name.name());
            self.names.add_constraint(QualifiedName {
                schema: self.tables[table].schema.clone(),
                name: name.name(),
            });
        }
        let column = self.column(table, index);
        if clause.has(NOT_VALID) {
            return column.object.add_clause(clause);
        }
        column.is_not_null = true;
        for option in clause
            .nodes()
            .filter(|own| !matches!(own.kind(), CONSTRAINT_NAME_CLAUSE | COLUMN_NAME_REF))
        {
            column.object.add_clause(option);
        }
    }
}

/// Returns the type that holds the values of a serial type, if `node` is one.
fn serial_storage(node: Node<'_>) -> Option<&'static str> {
    if node.tokens().nth(1).is_some() {
        return None;
    }
    match &*node.name() {
        "smallserial" | "serial2" => Some("int2"),
        "serial" | "serial4" => Some("int4"),
        "bigserial" | "serial8" => Some("int8"),
        _ => None,
    }
}
