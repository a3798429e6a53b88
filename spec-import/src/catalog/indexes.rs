//! `CREATE INDEX`.

use squawk_parser::SyntaxKind::{
    IF_NOT_EXISTS, INDEX, NULLS_DISTINCT, NULLS_FIRST, NULLS_LAST, OP_CLASS_REF, PARTITION_ITEM,
    PARTITION_ITEM_LIST, SORT_ASC, SORT_DESC, TABLE_RELATION_NAME, TABLESPACE_CLAUSE, UNIQUE_KW,
    USING_METHOD, WHERE_CLAUSE, WITH_PARAMS,
};

use super::expression::{built_in_name, index_column_name};
use super::names::{Namespace, index_column_names};
use super::statements::{head, required};
use super::{Catalog, Expression, Index, IndexColumn, Object, QualifiedName, Relation};
use crate::error::Result;
use crate::syntax::Node;

impl Catalog {
    pub(super) fn create_index(&mut self, statement: Node<'_>) -> Result<()> {
        let target = required(statement, TABLE_RELATION_NAME)?;
        let Relation::Table(position) = self.require_relation(&target.path(), target.span())?
        else {
            self.add_other(statement);
            return Ok(());
        };
        let (table, node) = (&self.tables[position], statement.child(INDEX));
        let name = node.map_or_else(
            || {
                let items = statement.descendants().filter(|own| own.kind() == PARTITION_ITEM);
                let columns = items.filter_map(|item| item.nodes().next()).map(index_column_name);
                self.names.choose(table, &index_column_names(columns), "idx", Namespace::Relations)
            },
            Node::name,
        );
        let name = QualifiedName { schema: table.schema.clone(), name };
        if statement.has(IF_NOT_EXISTS) && self.names.relation(&name).is_some() {
            return Ok(());
        }

        let mut index = Index {
            object: Object::new(name.name.clone(), statement, statement),
            is_unique: statement.has(UNIQUE_KW),
            method: None,
            columns: Vec::new(),
            predicate: None,
        };
        index.object.span = node.map_or_else(|| head(statement), Node::span);
        index.object.clauses.extend(self.settings.tablespace.clone());
        for clause in statement.nodes() {
            match clause.kind() {
                INDEX | IF_NOT_EXISTS | TABLE_RELATION_NAME | NULLS_DISTINCT => {}
                USING_METHOD => {
                    index.method =
                        clause.nodes().next().map(Node::name).filter(|own| own != "btree");
                }
                PARTITION_ITEM_LIST => {
                    clause.nodes().for_each(|item| self.add_index_column(&mut index, item));
                }
                WHERE_CLAUSE => {
                    index.predicate =
                        Some(self.expression(clause.nodes().next().unwrap_or(clause)));
                }
                WITH_PARAMS | TABLESPACE_CLAUSE => index.object.add_clause(clause),
                _ => index.object.refuse_for(clause),
            }
        }
        for column in &index.columns {
            table.require_column(&column.name, index.object.span)?;
        }
        self.names.add_relation(
            name,
            Relation::Index(position, table.indexes.len()),
            index.object.span,
        )?;
        self.tables[position].indexes.push(index);
        Ok(())
    }

    fn add_index_column(&self, index: &mut Index, item: Node<'_>) {
        let mut parts = item.nodes();
        let Some(Expression::Column(name)) = parts.next().map(|first| self.expression(first))
        else {
            return index.object.refuse(format!("it has the expression {}", item.quoted()));
        };
        let is_descending = item.has(SORT_DESC);
        let has_nulls_first = item.has(NULLS_FIRST) || (is_descending && !item.has(NULLS_LAST));
        let mut column = IndexColumn { name, is_descending, has_nulls_first, operator_class: None };
        for part in parts {
            match (part.kind(), built_in_name(part)) {
                (SORT_ASC | SORT_DESC | NULLS_FIRST | NULLS_LAST, _) => {}
                (OP_CLASS_REF, Some(name)) => column.operator_class = Some(name),
                (OP_CLASS_REF, None) => index
                    .object
                    .refuse(format!("the operator class {} is not built in", part.quoted())),
                _ => index.object.refuse_for(part),
            }
        }
        index.columns.push(column);
    }
}
