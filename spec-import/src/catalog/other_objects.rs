//! The statements about objects of which no snapshot has any, such as views and functions.

use spec::import::ObjectName;
use spec_document::words::quote;
use squawk_parser::SyntaxKind::{
    ALTER_KW, CREATE_DOMAIN, CREATE_FOREIGN_TABLE, CREATE_FUNCTION, CREATE_INDEX,
    CREATE_MATERIALIZED_VIEW, CREATE_PROCEDURE, CREATE_SCHEMA, CREATE_TYPE, CREATE_VIEW,
    FOR_PROVIDER, IF_EXISTS, IF_NOT_EXISTS, OR_REPLACE, PATH, PATH_REF, SECURITY_LABEL, TEMP,
    UNLOGGED,
};

use super::statements::head;
use super::{Catalog, OtherObject, QualifiedName};
use crate::syntax::{Name, Node};

impl Catalog {
    /// Notes what `statement` creates or alters. Its keywords say what that is, and the name follows them.
    pub(super) fn add_other(&mut self, statement: Node<'_>) {
        let is_modifier = |node: &Node<'_>| {
            matches!(
                node.kind(),
                OR_REPLACE | TEMP | UNLOGGED | IF_NOT_EXISTS | IF_EXISTS | FOR_PROVIDER
            )
        };
        let mut children = statement.children().filter(|child| !is_modifier(child)).peekable();
        let words: Vec<_> =
            std::iter::from_fn(|| children.next_if(|child| child.kind().is_keyword()))
                .map(|word| word.text().to_ascii_lowercase())
                .collect();
        let node = children.next().filter(|child| !child.is_token());
        let name = node.map(|node| {
            match node.find(PATH).or(node.find(PATH_REF)).filter(|_| node.tokens().all(is_in_name))
            {
                Some(path) => self.new_name(path),
                None if node.tokens().count() == 1 || statement.kind() == CREATE_SCHEMA => {
                    self.in_schema(first_name(node))
                }
                None => {
                    self.in_schema(node.text().split(['\'', '$']).next().unwrap_or_default().into())
                }
            }
        });
        let shown =
            name.as_ref().map(|own| self.display(&own.schema, &own.name)).unwrap_or_default();
        let is_new =
            self.other_names.insert(name.as_ref().map(|own| own.name.clone()).unwrap_or_default());
        let label = match statement.kind() {
            CREATE_SCHEMA if shown == self.schema => return,
            SECURITY_LABEL => format!("the security label on {}", quote(&shown)),
            // The warning for the object covers what is done to it later.
            _ if statement.has(ALTER_KW) && !is_new => return,
            _ if statement.has(ALTER_KW) => {
                format!("the change to the {} {}", words[1..].join(" "), quote(&shown))
            }
            _ => format!("the {} {}", words.get(1..).unwrap_or_default().join(" "), quote(&shown)),
        };

        let mut names = Vec::new();
        if let Some(name) = name {
            let kind = statement.kind();
            let is_view =
                matches!(kind, CREATE_VIEW | CREATE_MATERIALIZED_VIEW | CREATE_FOREIGN_TABLE);
            let is_imported_schema = name.schema == self.schema;
            if is_view || kind == CREATE_INDEX {
                names.extend(
                    is_imported_schema.then(|| ObjectName::Relation(name.name.to_string())),
                );
                self.names.add_other_relation(name.clone());
            }
            if is_view || matches!(kind, CREATE_TYPE | CREATE_DOMAIN) {
                names.extend(is_imported_schema.then(|| ObjectName::Type(name.name.to_string())));
                self.types.entry(name).or_insert(None);
            }
        }
        self.others.push(OtherObject {
            label,
            span: node.map_or_else(|| head(statement), Node::span),
            definition: statement.span(),
            names,
            has_code: matches!(statement.kind(), CREATE_FUNCTION | CREATE_PROCEDURE),
        });
    }

    /// Notes a `statement` that nothing depends on, and that depends on nothing.
    pub(super) fn add_lone_statement(&mut self, label: String, statement: Node<'_>) {
        let span = head(statement);
        self.others.push(OtherObject {
            label,
            span,
            definition: span,
            names: Vec::new(),
            has_code: false,
        });
    }

    fn in_schema(&self, name: Name) -> QualifiedName {
        QualifiedName { schema: self.schema.clone(), name }
    }
}

fn is_in_name(token: Node<'_>) -> bool {
    let kind = token.kind();
    kind.is_keyword()
        || matches!(kind, squawk_parser::SyntaxKind::IDENT | squawk_parser::SyntaxKind::DOT)
}

/// Returns the name in the first of the innermost nodes of `node`.
fn first_name(node: Node<'_>) -> Name {
    node.descendants()
        .find(|own| !own.is_token() && own.nodes().next().is_none())
        .unwrap_or(node)
        .name()
}
