//! `SET`, `RESET` and `SELECT`, with which a script changes where and how its tables are created.

use squawk_parser::SyntaxKind::{
    ARG, CALL_EXPR, CONFIG_PARAMETER_REF, CONFIG_VALUE_NAME, LITERAL, SET_SCHEMA_VALUE,
};

use super::{Catalog, Spanned};
use crate::error::{Error, Result};
use crate::syntax::{Node, split_name};

/// The functions that a script may call, since they change no table.
const HARMLESS_FUNCTIONS: [&str; 7] =
    ["setval", "nextval", "pg_get_serial_sequence", "max", "coalesce", "count", "version"];

#[derive(Default)]
pub(super) struct Settings {
    pub search_path: Vec<String>,
    /// The clauses that each new table or index gets, since a setting stands for them.
    pub tablespace: Option<Spanned<String>>,
    pub access_method: Option<Spanned<String>>,
}

impl Settings {
    pub(super) fn new(schema: &str) -> Self {
        Self { search_path: vec![schema.to_owned()], ..Self::default() }
    }
}

impl Catalog {
    /// Follows a `SET` or a `RESET`.
    pub(super) fn set(&mut self, statement: Node<'_>) {
        let value = |node: Node<'_>| match node.kind() {
            CONFIG_VALUE_NAME => Some(node.name()),
            LITERAL => node.string(),
            _ => None,
        };
        let values: Vec<_> = statement.descendants().filter_map(value).collect();
        let values = (!values.is_empty()).then_some(values);
        match statement.find(CONFIG_PARAMETER_REF) {
            Some(name) => self.change_setting(&name.name(), values, statement),
            None if statement.has(SET_SCHEMA_VALUE) => {
                self.change_setting("search_path", values, statement);
            }
            None if statement.text().to_ascii_lowercase().contains("all") => {
                self.settings = Settings::new(&self.schema);
            }
            None => {}
        }
    }

    /// Gives the setting `name` those `values`, or else its default.
    fn change_setting(&mut self, name: &str, values: Option<Vec<String>>, statement: Node<'_>) {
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
                    let values =
                        if setting == "search_path" { split_name(&value) } else { vec![value] };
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
