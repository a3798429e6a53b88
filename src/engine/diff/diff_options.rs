//! [`DiffOptions`]: how two snapshots are compared.

use crate::check::Report;
use crate::engine::time_zone::TimeZone;

/// What makes a table, a column or any other object the same in two snapshots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MatchBy {
    /// Its `id`. Another name is then a rename.
    #[default]
    Id,
    /// Its `name`. Another name is then a drop and an addition.
    Name,
}

/// How two snapshots are compared. This decides their hazards and costs as well as their SQL.
///
/// ```
/// let text = "[{id: 1, name: t, columns: [{id: 1, name: seen_at, type: timestamp}]}]";
/// let read = |text: &str| spec::Input::read("t.yml", text.as_bytes());
/// let old = read(text)?;
/// let new = read(&text.replace("timestamp", "timestamptz"))?.with_engine_version("v16.0");
///
/// let options = spec::DiffOptions::default().time_zone("Europe/Berlin")?;
/// let sql = new.diff_with(Some(&old), None, &options)?.sql()?;
/// assert!(sql.contains("AT TIME ZONE 'Europe/Berlin'"));
/// # Ok::<(), spec::Report>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct DiffOptions {
    pub(super) by: MatchBy,
    pub(super) zone: TimeZone,
    pub(super) is_online: bool,
}

impl DiffOptions {
    /// Matches objects by their ids, which is the default, or by their names.
    pub fn match_by(self, by: MatchBy) -> Self {
        Self { by, ..self }
    }

    /// Plans a migration that keeps writers going wherever PostgreSQL can. Its SQL is a script for psql
    /// with transactions of its own, which can be run again after a failure.
    ///
    /// ```
    /// let text = "[{id: 1, name: t, columns: [{id: 1, name: email, type: text}]}]";
    /// let key = "], constraints: [{id: 1, name: u, type: unique, columns: [email]}]";
    /// let read = |text: &str| spec::Input::read("t.yml", text.as_bytes());
    /// let (old, new) = (read(text)?, read(&text.replacen(']', key, 1))?);
    ///
    /// let changes = new.diff_with(Some(&old), None, &spec::DiffOptions::default().online(true))?;
    /// assert!(changes.sql()?.contains("CREATE UNIQUE INDEX CONCURRENTLY"));
    /// # Ok::<(), spec::Report>(())
    /// ```
    pub fn online(self, is_online: bool) -> Self {
        Self { is_online, ..self }
    }

    /// Sets the zone of the times that have none, for a column that becomes a `timestamptz` or stops
    /// being one. Without it that is UTC, with the warning `assumed-time-zone`.
    ///
    /// # Errors
    ///
    /// Fails unless `name` is `UTC` or has the form of `Europe/Berlin`.
    pub fn time_zone(self, name: &str) -> Result<Self, Report> {
        let zone = TimeZone::new(name).map_err(|finding| Report::without_file(*finding))?;
        Ok(Self { zone, ..self })
    }
}
