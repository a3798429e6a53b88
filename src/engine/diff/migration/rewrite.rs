//! [`Rewrite`]: the changes to one table that share a statement, so that it is rewritten once.

use crate::engine::cast::{self, TypeChange};
use crate::engine::search_path::SearchPath;

#[derive(Default)]
pub(super) struct Rewrite<'a> {
    /// The place of the statement in its phase, which is that of its first change.
    position: Option<usize>,
    /// The statements and comments that come before it.
    pub preamble: Vec<String>,
    pub type_changes: Vec<TypeChange<'a>>,
    /// An `ADD COLUMN` for each new column that has a volatile default.
    pub additions: Vec<String>,
}

impl Rewrite<'_> {
    /// Keeps the statement's place at the end of `phase`, unless it has one.
    pub(super) fn place_in(&mut self, phase: &[String]) -> &mut Self {
        self.position.get_or_insert(phase.len());
        self
    }

    /// Puts the statement for `table` in its place in `phase`, if there is one.
    pub(super) fn finish(self, table: &str, phase: &mut Vec<String>, path: &SearchPath<'_>) {
        let Some(position) = self.position else { return };
        let statement = cast::alter_types(table, &self.type_changes, &self.additions, path);
        phase.splice(position..position, self.preamble.into_iter().chain([statement]));
    }
}
