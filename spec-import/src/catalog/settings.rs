//! `SET`, `RESET` and `SELECT`, with which a script changes where and how its tables are created.

use squawk_parser::SyntaxKind::{
    ALL, ARG, CALL_EXPR, CONFIG_PARAMETER_REF, CONFIG_VALUE_NAME, LITERAL, LOCAL_SCOPE,
    SET_SCHEMA_VALUE, TRUE_KW,
};

use super::{Catalog, Spanned};
use crate::error::{Error, Result};
use crate::syntax::{Name, Node, split_name};

/// The functions that a script may call, since they change no table.
const HARMLESS_FUNCTIONS: [&str; 7] =
    ["setval", "nextval", "pg_get_serial_sequence", "max", "coalesce", "count", "version"];

#[derive(Clone, Default)]
pub(super) struct Settings {
    pub search_path: Vec<Name>,
    /// The clauses that each new table or index gets, since a setting stands for them.
    pub tablespace: Option<Spanned<String>>,
    pub access_method: Option<Spanned<String>>,
}

impl Settings {
    pub(super) fn new(schema: &str) -> Self {
        Self { search_path: vec![schema.into()], ..Self::default() }
    }
}

impl Catalog {
    /// Follows a `SET` or a `RESET`.
    pub(super) fn set(&mut self, statement: Node<'_>) {
        self.enter_scope(statement.has(LOCAL_SCOPE));
        let value = |node: Node<'_>| match node.kind() {
            CONFIG_VALUE_NAME => Some(node.name()),
            LITERAL => node.string().map(Name::from),
            _ => None,
        };
        let values: Vec<_> = statement.descendants().filter_map(value).collect();
        let values = (!values.is_empty()).then_some(values);
        match statement.find(CONFIG_PARAMETER_REF) {
            Some(name) => self.change_setting(&name.name(), values, statement),
            None if statement.has(SET_SCHEMA_VALUE) => {
                self.change_setting("search_path", values, statement);
            }
            None if statement.has(ALL) => {
                self.settings = Settings::new(&self.schema);
            }
            None => {}
        }
    }

    /// Keeps the settings of the session, if the next one `is_local` to its transaction.
    fn enter_scope(&mut self, is_local: bool) {
        if is_local {
            self.session_settings.get_or_insert_with(|| self.settings.clone());
        }
    }

    pub(super) fn commit(&mut self) {
        if let Some(settings) = self.session_settings.take() {
            self.settings = settings;
        }
    }

    /// Gives the setting `name` those `values`, or else its default.
    fn change_setting(&mut self, name: &str, values: Option<Vec<Name>>, statement: Node<'_>) {
        let unless = |usual: &str| {
            let value = values.as_ref()?.first().filter(|value| *value != usual)?;
            Some(Spanned { value: format!("`{name} = {value}`"), span: statement.span() })
        };
        match name {
            "default_tablespace" => self.settings.tablespace = unless(""),
            "default_table_access_method" => self.settings.access_method = unless("heap"),
            "search_path" => {
                let mut path = values.unwrap_or_else(|| vec![self.schema.clone()]);
                path.retain(|schema| {
                    !matches!(schema.as_str(), "" | "$user" | "pg_catalog" | "pg_temp")
                });
                self.settings.search_path = path;
            }
            _ => {}
        }
    }

    /// Follows a query. Any function that it calls could run DDL, unless it is a known one.
    pub(super) fn select(&mut self, statement: Node<'_>) -> Result<()> {
        for call in statement.descendants().filter(|node| node.kind() == CALL_EXPR) {
            let name =
                call.nodes().next().and_then(super::expression::built_in_name).unwrap_or_default();
            let mut arguments = call.descendants().filter(|node| node.kind() == ARG);
            let mut next_string = || arguments.next()?.child(LITERAL)?.string();
            match (&*name, next_string(), next_string()) {
                ("set_config", Some(setting), Some(value)) => {
                    let values = if setting == "search_path" {
                        split_name(&value)
                    } else {
                        vec![value.into()]
                    };
                    self.enter_scope(call.find(TRUE_KW).is_some());
                    self.change_setting(&setting, Some(values), statement);
                }
                _ if HARMLESS_FUNCTIONS.contains(&&*name) => {}
                _ => {
                    let function = call.nodes().next().unwrap_or(call);
                    return Err(Error::unsupported(
                        function.span(),
                        &format!("this call of {}", quote_head(function)),
                    ));
                }
            }
        }
        Ok(())
    }
}

fn quote_head(function: Node<'_>) -> String {
    function.tokens().take_while(|token| token.text() != "(").last().unwrap_or(function).quoted()
}
