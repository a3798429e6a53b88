//! The ways to ask for a snapshot's SQL and its diagram.

use super::input::Input;
use super::run::Validation;
use crate::bfloo::export;
use crate::{Kind, Report, Schema};

impl<T> Schema<T> {
    /// The statements that create a snapshot's tables, constraints and descriptions in PostgreSQL.
    ///
    /// ```
    /// let text = "[{id: 1, name: books, columns: [{id: 1, name: title, type: text}]}]";
    /// let sql = spec::postgresql::v15_0::tables().sql(text)?;
    /// assert!(sql.ends_with("CREATE TABLE \"books\" (\n  \"title\" text\n);\n"));
    /// # Ok::<(), spec::Report>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The report, if the file is invalid or holds no snapshot.
    pub fn sql(&self, text: impl AsRef<[u8]>) -> Result<String, Report> {
        self.check(Validation::read(text.as_ref())).export(export::sql)
    }

    /// A snapshot's tables and foreign keys as an entity-relationship diagram in Mermaid.
    ///
    /// # Errors
    ///
    /// The report, if the file is invalid or holds no snapshot.
    pub fn diagram(&self, text: impl AsRef<[u8]>) -> Result<String, Report> {
        self.check(Validation::read(text.as_ref())).export(export::diagram)
    }
}

impl Input {
    /// The file's [SQL](Schema::sql), with `kind` as in [`Input::validate`].
    ///
    /// # Errors
    ///
    /// The report, if the file is invalid or holds no snapshot.
    pub fn sql(&self, kind: Option<Kind>) -> Result<String, Report> {
        self.check(kind).export(export::sql).map_err(|report| report.with_path(self.path()))
    }

    /// The file's [diagram](Schema::diagram), with `kind` as in [`Input::validate`].
    ///
    /// # Errors
    ///
    /// The report, if the file is invalid or holds no snapshot.
    pub fn diagram(&self, kind: Option<Kind>) -> Result<String, Report> {
        self.check(kind).export(export::diagram).map_err(|report| report.with_path(self.path()))
    }
}
