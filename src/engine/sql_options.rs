//! [`SqlOptions`]: what the SQL depends on, besides its snapshots.

use std::time::Duration;

use spec_document::words::quote;

use super::quoting::{sql_block, sql_comment, sql_name, sql_text};
use super::relations::MAX_NAME_LENGTH;
use crate::check::{Finding, Report};
use crate::code;

/// Without this, a server takes the bytes to be in its database's encoding.
const ENCODING: &str = "SET client_encoding = 'UTF8';";

const DEFAULT_LOCK_TIMEOUT: Duration = Duration::from_secs(5);

/// What the SQL depends on, besides its snapshots.
///
/// By default the statements name no PostgreSQL schema, so the session's `search_path` decides.
/// [`ProjectSchema::sql_options`](crate::ProjectSchema::sql_options) returns a project's options.
///
/// ```
/// let options = spec::SqlOptions::default().target_schema("tenant")?;
/// let sql = spec::Input::open("examples/shop/db-schemas/shop.yml")?.sql_with(None, &options)?;
/// assert!(sql.contains(r#"SET search_path = "tenant";"#));
/// # Ok::<(), spec::Report>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct SqlOptions {
    target: TargetSchema,
    lock_timeout: Option<Duration>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
enum TargetSchema {
    #[default]
    SearchPath,
    Named(String),
    /// The session's `search_path` decides, and the warning says why that may be wrong.
    Unknown(Box<Report>),
}

impl SqlOptions {
    pub(crate) fn with_warning(warning: Report) -> Self {
        Self { target: TargetSchema::Unknown(Box::new(warning)), ..Self::default() }
    }

    /// Makes the statements work on the tables of the PostgreSQL schema `name`, and of no other.
    ///
    /// # Errors
    ///
    /// Fails if PostgreSQL cannot have tables in a schema of that name.
    pub fn target_schema(mut self, name: &str) -> Result<Self, Report> {
        if let Some(message) = schema_name_error(name) {
            let finding = Finding::unplaced(&code::UNUSABLE_TARGET_SCHEMA, message);
            return Err(Report::without_file(finding).deny(&code::UNUSABLE_TARGET_SCHEMA));
        }
        self.target = TargetSchema::Named(name.to_owned());
        Ok(self)
    }

    /// Sets how long a statement of a migration waits for a lock before it fails, by default 5 seconds.
    /// Other sessions queue behind it meanwhile.
    ///
    /// Zero waits for ever. Any other time is rounded up to milliseconds, and is at most PostgreSQL's
    /// limit of about 24 days.
    pub fn lock_timeout(self, timeout: Duration) -> Self {
        Self { lock_timeout: Some(timeout), ..self }
    }

    /// Returns the name of the target schema, if one is set, for the command.
    #[doc(hidden)]
    pub fn target_schema_name(&self) -> Option<&str> {
        if let TargetSchema::Named(name) = &self.target { Some(name) } else { None }
    }

    /// Returns the `unknown-target-schema` warning, if a project leaves the schema open. The SQL
    /// repeats it in a comment.
    pub fn warning(&self) -> Option<&Report> {
        match &self.target {
            TargetSchema::Unknown(warning) => Some(warning),
            TargetSchema::SearchPath | TargetSchema::Named(_) => None,
        }
    }

    /// Returns the statement that creates the target schema, if there is one and it is missing.
    pub(super) fn create_schema(&self) -> Option<String> {
        let TargetSchema::Named(name) = &self.target else { return None };
        // `IF NOT EXISTS` would need the right to create a schema, even if there is one already.
        Some(sql_block(&format!(
            "IF NOT EXISTS (SELECT FROM pg_catalog.pg_namespace WHERE nspname = {}) THEN\n    \
             CREATE SCHEMA {};\n  END IF;",
            sql_text(name),
            sql_name(name)
        )))
    }

    /// Works like [`SqlOptions::script`], for statements that change tables which may be in use.
    pub(crate) fn migration_script(&self, blocks: impl IntoIterator<Item = String>) -> String {
        let timeout = timeout_value(self.lock_timeout.unwrap_or(DEFAULT_LOCK_TIMEOUT));
        let (set, reset) = (format!("SET lock_timeout = '{timeout}';"), "RESET lock_timeout;");
        self.script([set].into_iter().chain(blocks).chain([reset.to_owned()]))
    }

    /// Joins the `blocks` that are not empty, between the settings that they need.
    pub(crate) fn script(&self, blocks: impl IntoIterator<Item = String>) -> String {
        let (before, after) = match &self.target {
            TargetSchema::SearchPath => (None, None),
            TargetSchema::Named(name) => (
                Some(format!("SET search_path = {};", sql_name(name))),
                Some("RESET search_path;".to_owned()),
            ),
            TargetSchema::Unknown(warning) => {
                let found = warning.diagnostics().first();
                let text = found.map(|found| format!("{}: {}", found.code(), found.message()));
                (text.as_deref().map(sql_comment), None)
            }
        };
        let all = [ENCODING.to_owned()].into_iter().chain(before).chain(blocks).chain(after);
        all.filter(|block| !block.is_empty()).collect::<Vec<_>>().join("\n\n") + "\n"
    }
}

/// Returns `timeout` as the value of a setting.
fn timeout_value(timeout: Duration) -> String {
    match i32::try_from(timeout.as_nanos().div_ceil(1_000_000)).unwrap_or(i32::MAX) {
        whole if whole % 1000 == 0 => format!("{}s", whole / 1000),
        milliseconds => format!("{milliseconds}ms"),
    }
}

/// Returns why no statements can be aimed at a schema called `name`.
pub(crate) fn schema_name_error(name: &str) -> Option<String> {
    let cause = if name.is_empty() {
        "with an empty name".to_owned()
    } else if name.starts_with("pg_") {
        "whose name starts with `pg_`".to_owned()
    } else if name.len() > MAX_NAME_LENGTH {
        format!("whose name is longer than {MAX_NAME_LENGTH} bytes")
    } else if name.contains(char::is_control) {
        return Some("the name of the schema has a control character".to_owned());
    } else if name == "$user" {
        return Some(format!("PostgreSQL reads {} as the name of the session's role", quote(name)));
    } else {
        return None;
    };
    Some(format!("PostgreSQL cannot create a schema {cause}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_timeout_is_within_the_range_of_the_setting_and_is_never_rounded_to_none() {
        let timeouts =
            [Duration::ZERO, Duration::from_nanos(1), Duration::from_secs(90), Duration::MAX];
        assert_eq!(timeouts.map(timeout_value), ["0s", "1ms", "90s", "2147483647ms"]);
    }
}
