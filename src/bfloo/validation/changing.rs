//! Fixing and formatting a file of any kind.

use std::sync::{Arc, PoisonError};

use spec_document::{StagedFile, edit};

use super::input::Input;
use crate::Kind;
use crate::check::fixes;
use crate::check::suggestion::Applicability;
use crate::check::{Diagnostic, Report};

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
        self.apply_fixes(Applicability::Safe, check)
    }

    /// Does what [`Input::fix`] does, with the unsafe fixes too. Those are guesses, so someone
    /// should review the result.
    pub fn fix_with_unsafe(&self, check: impl Fn(&Self) -> Report) -> (Self, Vec<Diagnostic>) {
        self.apply_fixes(Applicability::Unsafe, check)
    }

    fn apply_fixes(
        &self,
        required: Applicability,
        check: impl Fn(&Self) -> Report,
    ) -> (Self, Vec<Diagnostic>) {
        let check = |bytes: &[u8]| check(&self.with_bytes(bytes.to_vec()));
        let (bytes, fixed) = fixes::apply(self.bytes.to_vec(), required, check);
        (self.with_bytes(bytes), fixed)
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

    /// Replaces the file at its path, whole or not at all. The file keeps its owner, group, mode and
    /// extended attributes, and a symbolic link stays a link.
    ///
    /// # Errors
    ///
    /// If the file is read-only or cannot be written, if its access rights cannot be kept, or if
    /// someone else has changed it since [`Input::open`] read it.
    pub fn save(&self) -> Result<(), Report> {
        let save = || {
            let staged = StagedFile::new(self.path(), &self.bytes)?;
            let Some(on_disk) = &self.on_disk else { return staged.commit() };
            let mut on_disk = on_disk.lock().unwrap_or_else(PoisonError::into_inner);
            staged.commit_if_unchanged(Some(&on_disk))?;
            *on_disk = Arc::clone(&self.bytes);
            Ok(())
        };
        save().map_err(|error| Report::unwritable(self.path(), &error))
    }
}
