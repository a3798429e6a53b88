//! Fixing and formatting a file of any kind.

use spec_document::edit;

use super::input::Input;
use crate::Kind;
use crate::check::{Diagnostic, Report, writing};

impl Input {
    /// The file after each safe [fix](crate::Fix) that `check` finds, and the diagnostics that
    /// those mend. It is checked again until none is left. Nothing is saved.
    ///
    /// ```
    /// let input = spec::Input::read("v1.yml", &b"tabels: [] # none yet"[..])?;
    /// let (fixed, mended) = input.fix(|input| input.validate(Some(spec::Kind::Stored)));
    /// assert_eq!((fixed.as_ref(), mended.len()), (&b"tables: [] # none yet"[..], 1));
    /// # Ok::<(), spec::Report>(())
    /// ```
    pub fn fix(&self, check: impl Fn(&Self) -> Report) -> (Self, Vec<Diagnostic>) {
        let (bytes, mended) =
            writing::fix(self.bytes.to_vec(), |bytes| check(&self.with_bytes(bytes.to_vec())));
        (self.with_bytes(bytes), mended)
    }

    /// The file with its keys in the order of the bfloo CLI, indented by two. Comments, single empty
    /// lines, quotes and all between brackets stay. `kind` is as in [`Input::validate`].
    ///
    /// # Errors
    ///
    /// The report, if the file does not parse or is no bfloo file.
    pub fn format(&self, kind: Option<Kind>) -> Result<Self, Report> {
        let edits = self.check(kind).tidy().map_err(|report| report.with_path(self.path()))?;
        Ok(self.with_bytes(edit::apply_to_file(&self.bytes, &edits)))
    }

    /// Its text as a report would show it: with `***` for each secret, and no control characters.
    pub fn shown(&self, kind: Option<Kind>) -> String {
        self.check(kind).shown()
    }

    /// Replaces the file at its path, whole or not at all. That keeps its permissions, and a link
    /// stays a link.
    ///
    /// # Errors
    ///
    /// If the file is read-only or cannot be written.
    pub fn save(&self) -> Result<(), Report> {
        edit::replace_file(self.path(), &self.bytes)
            .map_err(|error| Report::unwritable(self.path(), &error))
    }
}
