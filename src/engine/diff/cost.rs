//! [`Cost`]: what a change does to a table that is in use.

use std::fmt;

use serde::Serialize;

/// What a [`Change`](crate::Change) does to a table that is in use. A greater cost is a worse one.
///
/// It displays as a phrase, such as "scans the table, blocks writes".
///
/// ```
/// let schema = spec::postgresql::v15_0::tables();
/// let text = "[{id: 1, name: visits, columns: [{id: 1, name: count, type: integer}]}]";
/// let changes = schema.parse(text.replace("integer", "text"))?.diff(&schema.parse(text)?);
///
/// let cost = changes.iter().find_map(|change| change.cost).unwrap();
/// assert_eq!((cost.work, cost.blocks), (spec::Work::Rewrite, spec::Blocking::ReadsAndWrites));
/// # Ok::<(), spec::Report>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[non_exhaustive]
pub struct Cost {
    /// What PostgreSQL does with the rows.
    pub work: Work,
    /// What other sessions cannot do with the table meanwhile.
    pub blocks: Blocking,
}

/// What PostgreSQL does with the rows of a table that it changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Work {
    /// It changes only the catalogue, so the size of the table does not matter.
    Instant,
    /// It reads each row, to check it or to index it.
    Scan,
    /// It writes each row and each index anew.
    Rewrite,
}

/// What has to wait for a lock on a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Blocking {
    /// Both reads and writes go on.
    Nothing,
    /// Inserts, updates and deletes wait.
    Writes,
    /// Queries wait too.
    ReadsAndWrites,
}

impl Cost {
    /// Returns whether the time that the change takes grows with the table, for the command too.
    #[doc(hidden)]
    pub fn is_slow(self) -> bool {
        self.work != Work::Instant
    }

    /// Returns whether writers wait for a scan or a rewrite, which the code `blocks-writes` stands for.
    pub fn blocks_writes(self) -> bool {
        self.is_slow() && self.blocks != Blocking::Nothing
    }
}

impl Blocking {
    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Nothing => "nothing",
            Self::Writes => "writes",
            Self::ReadsAndWrites => "reads and writes",
        }
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let work = match self.work {
            Work::Instant => "instant",
            Work::Scan => "scans the table",
            Work::Rewrite => "rewrites the table",
        };
        write!(f, "{work}, blocks {}", self.blocks.words())
    }
}
