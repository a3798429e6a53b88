//! [`Catalog`]: what a script creates, in PostgreSQL's terms and whether or not a snapshot can hold it.
//!
//! Each statement is taken apart child by child. A child that no arm knows is never passed over: it
//! makes its object unsupported, is noted as a clause, or is an error.

mod alter_table;
mod comments;
mod constraints;
mod create_table;
mod data_type;
mod expression;
mod indexes;
mod names;
mod objects;
mod other_objects;
mod sequences;
mod settings;
mod statements;

use foldhash::{HashMap, HashSet};
use spec::import::codes;
use spec_document::Span;
use spec_document::words::quote;

use crate::error::{Error, Place, Result};
use crate::script::Script;
use crate::syntax::{self, Name, Node};
use names::Names;
use settings::Settings;

pub(crate) use data_type::DataType;
pub(crate) use expression::{Comparison, Expression};
pub(crate) use names::{QualifiedName, Relation};
pub(crate) use objects::*;

#[derive(Default)]
pub(crate) struct Catalog {
    /// The schema that is imported.
    pub schema: Name,
    pub enums: Vec<Enum>,
    pub tables: Vec<Table>,
    pub sequences: Vec<Sequence>,
    pub others: Vec<OtherObject>,
    /// The names that `NOT NULL` constraints have been given.
    pub not_null_names: HashSet<Name>,
    names: Names,
    /// Each type, with its position among the enums if it is one.
    types: HashMap<QualifiedName, Option<usize>>,
    /// The last part of the name of each of the `others`.
    other_names: HashSet<Name>,
    /// The schemas that have a table or an enum.
    schemas_in_use: HashSet<Name>,
    settings: Settings,
    /// The settings that return at the end of the transaction, if `SET LOCAL` has changed one.
    session_settings: Option<Settings>,
    /// Whether psql has left the database that has the tables.
    has_left_database: bool,
}

impl Catalog {
    /// Follows the statements of `script`, as if they ran with `schema` as the search path.
    pub(crate) fn of(script: &Script, schema: &str) -> Result<Self> {
        let mut catalog =
            Self { schema: schema.into(), settings: Settings::new(schema), ..Self::default() };
        syntax::for_each_tree(script, |statement, tree| catalog.apply(statement, tree))?;
        script.error.clone().map_or(Ok(()), Err)?;
        if script.skipped.rows && catalog.tables.is_empty() && catalog.others.is_empty() {
            let error = Error::new(
                codes::UNSUPPORTED_DUMP,
                Place::File,
                "the dump has rows, but no tables",
            );
            return Err(error.help("dump with `--schema-only`, in place of `--data-only`"));
        }
        Ok(catalog)
    }

    /// Returns the name of what is created as `node`.
    fn new_name(&self, node: Node<'_>) -> QualifiedName {
        let mut path = node.path();
        let name = path.pop().unwrap_or_default();
        let first = || self.settings.search_path.first().unwrap_or(&self.schema).clone();
        QualifiedName { schema: path.pop().unwrap_or_else(first), name }
    }

    /// Returns what `find` has for `path`, whose schema may be left to the search path.
    fn resolve<T>(&self, path: &[Name], find: impl Fn(&QualifiedName) -> Option<T>) -> Option<T> {
        let (name, qualifier) = path.split_last()?;
        let in_schema =
            |schema: &str| find(&QualifiedName { schema: schema.into(), name: name.clone() });
        match qualifier.last() {
            Some(schema) => in_schema(schema),
            None => in_schema(TEMPORARY_SCHEMA)
                .or_else(|| self.settings.search_path.iter().find_map(|own| in_schema(own))),
        }
    }

    fn find_relation(&self, path: &[Name]) -> Option<Relation> {
        self.resolve(path, |name| self.names.relation(name))
    }

    /// Returns the relation that `path` names, or else an error at `span`.
    fn require_relation(&self, path: &[Name], span: Span) -> Result<Relation> {
        self.find_relation(path).ok_or_else(|| {
            let message = format!("the script has not created {} by here", quote(&path.join(".")));
            Error::new(codes::UNKNOWN_TABLE, span, message)
                .help("import the whole schema at once, in the order in which it is created")
        })
    }

    pub(crate) fn relation(&self, name: &QualifiedName) -> Option<Relation> {
        self.names.relation(name)
    }

    pub(crate) fn is_enum(&self, name: &QualifiedName) -> bool {
        self.types.get(name).is_some_and(Option::is_some)
    }

    /// Returns `name` as a message has it, which is without the schema that is imported.
    pub(crate) fn display(&self, schema: &str, name: &str) -> String {
        if schema == self.schema || schema == TEMPORARY_SCHEMA {
            name.to_owned()
        } else {
            format!("{schema}.{name}")
        }
    }
}

/// The schema of the objects that last only as long as their session.
pub(crate) const TEMPORARY_SCHEMA: &str = "pg_temp";
