//! Decides what each statement is: one that is followed, left out, harmless, or an error.

use spec::import::codes;
use spec_document::Span;
use spec_document::words::quote;
use squawk_parser::SyntaxKind::{
    self, ALTER_EXTENSION, ALTER_INDEX, ALTER_KW, ALTER_SCHEMA, ALTER_SEQUENCE,
    ALTER_SET_STATISTICS, ALTER_TABLE, ALTER_TYPE, ANALYZE, AS_KW, ATTACH_INDEX_PARTITION, BEGIN,
    CASCADE, CHECKPOINT, COMMENT_ON, COMMIT_TRANSACTION, CREATE_DATABASE, CREATE_INDEX, CREATE_KW,
    CREATE_SCHEMA, CREATE_SEQUENCE, CREATE_TABLE, CREATE_TABLE_AS, CREATE_TYPE, DOT, DROP_DATABASE,
    DROP_KW, DROP_OWNED, DROP_SCHEMA, EMPTY_STMT, ENUM_TYPE, ERROR, EXTENSION_REF, LITERAL, LOCK,
    NOTIFY, ON_RELATION, ON_TABLE, PATH_REF, REFRESH, REINDEX, RELEASE_SAVEPOINT, RESET,
    RESET_ROLE, RESET_SESSION_AUTH, SAVEPOINT_CREATE, SCHEMA_REF, SECURITY_LABEL, SELECT, SET,
    SET_CONSTRAINTS, SET_ROLE, SET_SESSION_AUTH, SET_TRANSACTION, SHOW, TABLE_KW, TYPE_NAME,
    TYPE_NAME_REF, VACUUM,
};

use super::names::duplicate;
use super::settings::Settings;
use super::{Catalog, Enum, Object, Relation, Spanned};
use crate::error::{Error, Result};
use crate::script::Statement;
use crate::syntax::{Node, Tree};

/// The statements that change nothing that a snapshot has.
#[rustfmt::skip]
const HARMLESS: [SyntaxKind; 20] = [
    EMPTY_STMT, BEGIN, COMMIT_TRANSACTION, SAVEPOINT_CREATE, RELEASE_SAVEPOINT, SET_TRANSACTION,
    SET_CONSTRAINTS, SET_ROLE, RESET_ROLE, SET_SESSION_AUTH, RESET_SESSION_AUTH, SHOW, ANALYZE, VACUUM,
    REINDEX, REFRESH, CHECKPOINT, LOCK, NOTIFY, CREATE_DATABASE,
];

/// The statements that define what a snapshot has.
const DEFINITIONS: [SyntaxKind; 7] = [
    CREATE_TABLE,
    ALTER_TABLE,
    CREATE_INDEX,
    CREATE_TYPE,
    CREATE_SEQUENCE,
    ALTER_SEQUENCE,
    COMMENT_ON,
];

impl Catalog {
    pub(super) fn apply(&mut self, statement: &Statement, tree: &Tree<'_>) -> Result<()> {
        if statement.follows_connect {
            self.has_left_database |= !self.tables.is_empty();
            (self.settings, self.session_settings) = (Settings::new(&self.schema), None);
        }
        let mut all = tree.statements();
        let Some(node) = all.next() else { return Ok(()) };
        let (kind, command) = (node.kind(), node.tokens().next().map(Node::kind));
        let is_left_out = match kind {
            CREATE_TYPE => !node.has(ENUM_TYPE),
            ERROR | CREATE_TABLE_AS | ALTER_SCHEMA | ALTER_EXTENSION | ALTER_INDEX | ALTER_TYPE => {
                false
            }
            _ if DEFINITIONS.contains(&kind) || HARMLESS.contains(&kind) => false,
            _ => matches!(command, Some(CREATE_KW | ALTER_KW)) || kind == SECURITY_LABEL,
        };
        // What is left out needs only a name, so the parser need not know all of its syntax.
        if !is_left_out {
            tree.syntax_error().map_or(Ok(()), Err)?;
        }
        let next = all.find(|next| !is_left_out || DEFINITIONS.contains(&next.kind()));
        match next.or_else(|| is_left_out.then(|| swallowed_statement(node)).flatten()) {
            Some(next) if kind == CREATE_SCHEMA => {
                return Err(Error::unsupported(head(next), "a statement within `CREATE SCHEMA`"));
            }
            Some(next) => {
                return Err(tree
                    .syntax_error()
                    .unwrap_or_else(|| Error::missing_semicolon(head(next))));
            }
            None if is_left_out => self.add_other(node),
            None if self.has_left_database && DEFINITIONS.contains(&kind) && kind != COMMENT_ON => {
                let error =
                    Error::new(codes::UNSUPPORTED_DUMP, head(node), "this is in a second database");
                return Err(
                    error.help("dump one database, with `pg_dump` in place of `pg_dumpall`")
                );
            }
            None => return self.follow(node),
        }
        Ok(())
    }

    fn follow(&mut self, node: Node<'_>) -> Result<()> {
        match node.kind() {
            CREATE_TABLE => self.create_table(node)?,
            ALTER_TABLE => self.alter_table(node)?,
            CREATE_INDEX => self.create_index(node)?,
            CREATE_TYPE => self.create_enum(node)?,
            CREATE_SEQUENCE => self.create_sequence(node)?,
            ALTER_SEQUENCE => self.alter_sequence(node)?,
            COMMENT_ON => self.comment(node)?,
            SET | RESET => self.set(node)?,
            COMMIT_TRANSACTION => self.commit(),
            SELECT => self.select(node)?,
            // These are about a partition or an expression, neither of which any imported index has.
            ALTER_INDEX if node.has(ATTACH_INDEX_PARTITION) || node.has(ALTER_SET_STATISTICS) => {}
            ALTER_TYPE
                if self.find_type(&required(node, TYPE_NAME_REF)?.path()).flatten().is_none() =>
            {
                self.add_other(node);
            }
            kind if HARMLESS.contains(&kind) => {}
            _ if node.has(DROP_KW) && !self.may_drop_something(node) => {}
            _ => return Err(unsupported(node)),
        }
        Ok(())
    }

    fn create_enum(&mut self, statement: Node<'_>) -> Result<()> {
        let node = required(statement, TYPE_NAME)?;
        let name = self.new_name(node);
        let literals = statement.descendants().filter(|own| own.kind() == LITERAL);
        let values = literals.map(|own| Ok(Spanned { value: string(own)?, span: own.span() }));
        let values = values.collect::<Result<_>>()?;
        if self.types.insert(name.clone(), Some(self.enums.len())).is_some() {
            return Err(duplicate(&name.name, node.span()));
        }
        self.schemas_in_use.insert(name.schema.clone());
        self.enums.push(Enum {
            object: Object::new(name.name, node, statement),
            schema: name.schema,
            values,
        });
        Ok(())
    }

    /// Returns whether a `DROP` can meet something that the script has created. One that comes before
    /// all that, as in the output of `pg_dump --clean`, cannot.
    fn may_drop_something(&self, statement: Node<'_>) -> bool {
        let is_known = |node: Node<'_>| match (statement.kind(), node.kind()) {
            (DROP_OWNED | DROP_DATABASE, _) => !self.tables.is_empty(),
            (DROP_SCHEMA, SCHEMA_REF) => self.schemas_in_use.contains(&node.name()),
            (_, EXTENSION_REF) => statement.has(CASCADE) && self.other_names.contains(&node.name()),
            (_, ON_RELATION | ON_TABLE) => false,
            _ => node
                .find(PATH_REF)
                .is_some_and(|_| self.is_dropped_with_effect(node, statement.has(CASCADE))),
        };
        statement.nodes().any(is_known)
    }

    fn is_dropped_with_effect(&self, node: Node<'_>, cascades: bool) -> bool {
        let path = node.path();
        !matches!(self.find_relation(&path), None | Some(Relation::Other))
            || self.find_type(&path).flatten().is_some()
            || (cascades && path.iter().any(|name| self.other_names.contains(name)))
    }
}

/// Returns the first token of a `CREATE` or an `ALTER TABLE` within `statement`. The parser may have
/// taken it for part of that while it recovered from an error.
fn swallowed_statement(statement: Node<'_>) -> Option<Node<'_>> {
    let tokens: Vec<_> = statement.tokens().collect();
    let starts_statement = |[before, own, after]: &&[Node<'_>; 3]| match own.kind() {
        // There a reserved word is only a name.
        _ if matches!(before.kind(), AS_KW | DOT) => false,
        ALTER_KW => after.kind() == TABLE_KW,
        kind => kind == CREATE_KW,
    };
    tokens.array_windows().find(starts_statement).map(|[_, own, _]| *own)
}

/// Returns the first node below `node` that is of `kind`. The parser reports it if one lacks.
pub(super) fn required(node: Node<'_>, kind: SyntaxKind) -> Result<Node<'_>> {
    node.find(kind).ok_or_else(|| unsupported(node))
}

/// Returns the value of a `literal` that must be a string.
pub(super) fn string(literal: Node<'_>) -> Result<String> {
    literal
        .string()
        .ok_or_else(|| Error::new(codes::SYNTAX, literal.span(), "this is no valid string"))
}

/// Returns the error for a statement or an action that is not followed.
pub(super) fn unsupported(node: Node<'_>) -> Error {
    let words: Vec<_> = keywords(node).map(Node::text).collect();
    let name = if node.kind() == CREATE_TABLE_AS {
        "CREATE TABLE … AS".to_owned()
    } else {
        words.join(" ")
    };
    Error::unsupported(head(node), &format!("this {}", quote(&name.to_ascii_uppercase())))
}

/// Returns the keywords with which `node` starts, up to its first name.
fn keywords(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let has_keywords = |own: &Node<'_>| own.children().next().is_some_and(Node::is_token);
    let innermost = node.descendants().find(has_keywords).unwrap_or(node);
    innermost.children().take_while(|child| child.is_token() && child.kind().is_keyword())
}

/// Returns the span of the [`keywords`] of `node`, or else its own.
pub(super) fn head(node: Node<'_>) -> Span {
    Span { end: keywords(node).last().unwrap_or(node).span().end, ..node.span() }
}
