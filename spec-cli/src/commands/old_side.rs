//! [`OldSide`]: what `diff` and `sql --from` compare a snapshot with.

use std::io::Read;
use std::path::Path;

use spec::{Changes, DiffOptions, Input, Kind, Report, SqlOptions};
use spec_document::words::count;
use spec_import::Dump;

use super::target_schema;
use crate::args::EngineVersion;
use crate::console::Console;

pub(super) enum OldSide {
    /// The new snapshot is the first, and follows one without tables.
    Empty,
    Snapshot(Input),
    Dump(Dump),
}

impl OldSide {
    /// Reads a file, a pipe or `-`, whose start tells whether it is a dump.
    pub(super) fn read(path: &Path) -> Result<Self, Report> {
        let ((name, mut stream), mut head) = (super::open(path)?, Vec::new());
        let result = stream.by_ref().take(Dump::HEAD_SIZE as u64).read_to_end(&mut head);
        result.map_err(|error| Report::unreadable(name, &error))?;
        if Dump::is_sql(name, &head) {
            Dump::read(name, head.chain(stream)).map(Self::Dump)
        } else if name.is_file() {
            Input::open(name).map(Self::Snapshot)
        } else {
            Input::read(name, head.chain(stream)).map(Self::Snapshot)
        }
    }

    pub(super) fn with_version(self, version: &EngineVersion) -> Self {
        match self {
            Self::Snapshot(input) => Self::Snapshot(version.apply(input)),
            other => other,
        }
    }

    pub(super) fn snapshot(&self) -> Option<&Input> {
        if let Self::Snapshot(input) = self { Some(input) } else { None }
    }

    pub(super) fn path(&self) -> Option<&Path> {
        if let Self::Dump(dump) = self {
            Some(dump.path())
        } else {
            self.snapshot().map(Input::path)
        }
    }

    /// Returns the changes that lead to `new`. Of a dump, only the schema of `target` is compared, and
    /// a note says how much else it has.
    pub(super) fn diff(
        &self,
        new: &Input,
        kind: Option<Kind>,
        options: &DiffOptions,
        target: &SqlOptions,
        console: &mut Console,
    ) -> Result<Changes, Report> {
        let Self::Dump(dump) = self else { return new.diff_with(self.snapshot(), kind, options) };
        let (changes, omitted) =
            dump.diff(new, kind, &target_schema::for_import(target), options)?;
        if omitted > 0 {
            console.note(format_args!(
                "the comparison leaves out {} of the dump, which `import` names",
                count(omitted, "thing")
            ));
        }
        Ok(changes)
    }
}
