//! `SET`, `RESET` and `SELECT`, with which a script changes where and how its tables are created.

use spec::import::codes;
use spec_document::Span;
use squawk_parser::SyntaxKind::{
    ALL, ARG, CALL_EXPR, CONFIG_PARAMETER_REF, CONFIG_VALUE_NAME, LITERAL, LOCAL_SCOPE,
    SET_SCHEMA_VALUE, TRUE_KW,
};

use super::expression::built_in_name;
use super::{Catalog, Spanned};
use crate::error::{Error, Result};
use crate::syntax::{Name, Node, split_name};

/// The functions that a script may call, since they change no table.
const HARMLESS_FUNCTIONS: [&str; 7] =
    ["setval", "nextval", "pg_get_serial_sequence", "max", "coalesce", "count", "version"];
/// Each name without a schema is looked up in every schema of the path.
const MAX_SEARCH_PATH_LENGTH: usize = 100;

#[derive(Clone, Default)]
pub(super) struct Settings {
    pub search_path: Vec<Name>,
    /// The clauses that each new table or index gets, since a setting stands for them.
    pub tablespace: Option<Spanned<String>>,
    pub access_method: Option<Spanned<String>>,
}

/// A new value for a setting.
struct Assignment {
    /// It is `None` for all settings.
    name: Option<Name>,
    /// There are none if the setting gets its default.
    values: Vec<Name>,
    /// Whether it lasts only to the end of its transaction.
    is_local: bool,
    span: Span,
}

impl Settings {
    /// Returns the settings of a new session, whose tables go into `schema`.
    pub(super) fn new(schema: &str) -> Self {
        Self { search_path: vec![schema.into()], ..Self::default() }
    }

    fn assign(&mut self, Assignment { name, values, span, .. }: &Assignment, schema: &str) {
        let Some(name) = name else {
            *self = Self::new(schema);
            return;
        };
        let unless = |usual: &str| {
            let value = values.first().filter(|value| *value != usual)?;
            Some(Spanned { value: format!("`{name} = {value}`"), span: *span })
        };
        let is_user_schema =
            |own: &&Name| !["", "$user", "pg_catalog", "pg_temp"].contains(&own.as_str());
        match name.as_str() {
            "default_tablespace" => self.tablespace = unless(""),
            "default_table_access_method" => self.access_method = unless("heap"),
            "search_path" if values.is_empty() => self.search_path = vec![schema.into()],
            "search_path" => {
                self.search_path = values.iter().filter(is_user_schema).cloned().collect();
            }
            _ => {}
        }
    }
}

impl Catalog {
    /// Follows a `SET` or a `RESET`.
    pub(super) fn set(&mut self, statement: Node<'_>) -> Result<()> {
        let name = match statement.find(CONFIG_PARAMETER_REF) {
            Some(name) => Some(name.name()),
            None if statement.has(SET_SCHEMA_VALUE) => Some("search_path".into()),
            None if statement.has(ALL) => None,
            None => return Ok(()),
        };
        let values = statement.descendants().filter_map(|node| match node.kind() {
            CONFIG_VALUE_NAME => Some(node.name()),
            LITERAL => node.string().map(Name::from),
            _ => None,
        });
        let (is_local, span) = (statement.has(LOCAL_SCOPE), statement.span());
        self.assign(&Assignment { name, values: values.collect(), is_local, span })
    }

    fn assign(&mut self, assignment: &Assignment) -> Result<()> {
        if assignment.values.len() > MAX_SEARCH_PATH_LENGTH {
            let message =
                format!("the setting has more values than the limit of {MAX_SEARCH_PATH_LENGTH}");
            return Err(Error::new(codes::LIMIT_EXCEEDED, assignment.span, message));
        }
        if assignment.is_local {
            self.session_settings.get_or_insert_with(|| self.settings.clone());
        } else if let Some(session) = &mut self.session_settings {
            session.assign(assignment, &self.schema);
        }
        self.settings.assign(assignment, &self.schema);
        Ok(())
    }

    pub(super) fn commit(&mut self) {
        if let Some(settings) = self.session_settings.take() {
            self.settings = settings;
        }
    }

    /// Follows a query. Any function that it calls could run DDL, unless it is a known one.
    pub(super) fn select(&mut self, statement: Node<'_>) -> Result<()> {
        for call in statement.descendants().filter(|node| node.kind() == CALL_EXPR) {
            let function = call.nodes().next().unwrap_or(call);
            let mut arguments = call.descendants().filter(|node| node.kind() == ARG);
            let mut next_string = || arguments.next()?.child(LITERAL)?.string();
            match (built_in_name(function).as_deref(), next_string(), next_string()) {
                (Some("set_config"), Some(name), Some(value)) => {
                    let mut values =
                        if name == "search_path" { split_name(&value) } else { Vec::new() };
                    values.extend(values.is_empty().then(|| value.into()));
                    let (is_local, span) = (call.find(TRUE_KW).is_some(), statement.span());
                    self.assign(&Assignment { name: Some(name.into()), values, is_local, span })?;
                }
                (Some(name), ..) if HARMLESS_FUNCTIONS.contains(&name) => {}
                _ => {
                    // A function with a syntax of its own, such as `trim`, has its arguments in its node.
                    let name = function.tokens().take_while(|token| token.text() != "(").last();
                    let what = format!("this call of {}", name.unwrap_or(function).quoted());
                    return Err(Error::unsupported(function.span(), &what));
                }
            }
        }
        Ok(())
    }
}
