//! The diagnostic codes. Each is declared once, with its explanation and examples; `explain`, the
//! reference in the docs and a test of both examples all come from that declaration.

use std::fmt;

/// Declares a static for each code, and `ALL`, the list of them.
macro_rules! codes {
    ($($constant:ident: $severity:ident $name:literal, $summary:literal, $explanation:literal,
        wrong: $wrong:expr, right: $right:expr;)*) => {
        $(pub(crate) static $constant: super::Code = super::Code {
            name: $name,
            severity: super::Severity::$severity,
            summary: $summary,
            explanation: $explanation,
            wrong: $wrong,
            right: $right,
        };)*
        pub(super) static ALL: &[&super::Code] = &[$(&$constant),*];
    };
}

/// Builds an example of one table, with each argument as a line below `columns` or `constraints`.
macro_rules! table {
    ($name:literal $id:literal: $($column:literal),+ $(; $($constraint:expr),+)?) => {
        concat!(
            "- id: ", $id, "\n  name: ", $name, "\n  columns:\n", $("    - {", $column, "}\n",)+
            $("  constraints:\n", $("    - {", $constraint, "}\n",)+)?
        )
    };
}

/// Builds an example of version v16.0 with one table, and perhaps with indexes and an enum.
macro_rules! extended {
    ($($column:literal),+ $(; indexes: $($index:literal),+)? $(; enum: $enum:literal)?) => {
        concat!(
            "engine-version: v16.0\n",
            $("enums:\n  - {id: 1, name: ", $enum, ", values: [{id: 1, name: new}, {id: 2, name: used}]}\n",)?
            "tables:\n  - id: 1\n    name: items\n    columns:\n",
            $("      - {", $column, "}\n",)+
            $("    indexes:\n", $("      - {", $index, "}\n",)+)?
        )
    };
}

/// An example of a manifest's entry, whose content is a snapshot without tables.
macro_rules! entry {
    ($digit:literal, $label:literal, $parent:expr, $status:literal, $file:literal) => {
        entry!($digit, $label, $parent, $status, $file, "v15.0")
    };
    ($digit:literal, $label:literal, $parent:expr, $status:literal, $file:literal,
        $version:literal) => {
        concat!(
            "  ",
            id!($digit),
            ":\n    label: ",
            $label,
            "\n    parent-id: ",
            $parent,
            "\n    status: ",
            $status,
            "\n    database-version: ",
            $version,
            "\n    created-at: 2026-05-04T08:15:00Z\n    file: ",
            $file,
            "\n    content-hash: \
             sha256:a32d7527928f1bffa95d2500056c2930829264adb97367da46696656ed340464",
            "\n    sync-state: local-only\n    synced-at: null\n"
        )
    };
}

/// An example of a snapshot id.
macro_rules! id {
    ($digit:literal) => {
        concat!("00000000-0000-4000-8000-00000000000", $digit)
    };
}

// A macro is only visible in the modules that follow it.
mod changes;
mod import;
mod keys;
mod manifest;
mod parsing;
mod project;
mod structure;
mod tables;
mod types;

pub(crate) use changes::*;
pub(crate) use import::*;
pub(crate) use keys::*;
pub(crate) use manifest::*;
pub(crate) use parsing::*;
pub(crate) use project::*;
pub(crate) use structure::*;
pub(crate) use tables::*;
pub(crate) use types::*;

/// Whether a diagnostic makes its file invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The file is invalid.
    Error,
    /// The file works, but probably not as it is meant to.
    Warning,
}

impl Severity {
    /// Returns `error` or `warning`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// A kind of diagnostic, with what it means.
///
/// ```
/// let code = spec::Code::find("unknown-table").unwrap();
/// assert_eq!(code.severity(), spec::Severity::Error);
/// println!("{}\n\n{}", code.explanation(), code.right_example());
/// ```
pub struct Code {
    name: &'static str,
    severity: Severity,
    summary: &'static str,
    explanation: &'static str,
    wrong: &'static str,
    right: &'static str,
}

impl Code {
    /// Returns every code, from those about reading a file to those about changes between snapshots.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        [
            parsing::ALL,
            structure::ALL,
            tables::ALL,
            keys::ALL,
            types::ALL,
            manifest::ALL,
            project::ALL,
            import::ALL,
            changes::ALL,
        ]
        .into_iter()
        .flatten()
        .copied()
    }

    /// Returns the code with this name.
    pub fn find(name: &str) -> Option<&'static Self> {
        Self::all().find(|code| code.name == name)
    }

    /// Returns the name that diagnostics carry, such as `unknown-value`. It never changes.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Returns the severity of its diagnostics.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Returns whether the code is about a change between two snapshots, for the command.
    #[doc(hidden)]
    pub fn is_about_changes(&self) -> bool {
        changes::ALL.contains(&self)
    }

    /// Returns whether a report has the code only if it is denied by its name, for the command.
    #[doc(hidden)]
    pub fn is_allowed_by_default(&self) -> bool {
        *self == BLOCKS_WRITES
    }

    /// Returns whether allowing or denying this code applies to `other` too.
    #[doc(hidden)]
    pub fn covers(&self, other: &Self) -> bool {
        // The bfloo CLI misreads merges and tabs too, which have codes of their own.
        self == other
            || (*self == CLI_INCOMPATIBLE && [&MERGE_KEY, &TAB_INDENTATION].contains(&other))
    }

    /// Returns what the code means, in one line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// Returns why it is a problem and what to do, as a paragraph of Markdown.
    pub fn explanation(&self) -> &'static str {
        self.explanation
    }

    /// Returns YAML, or SQL to import, that gets this diagnostic.
    ///
    /// A comment `# file: PATH` starts each file of an example that has several. A first line
    /// `# run: ARGUMENTS` gives the command if it is not a plain `validate`; a single file is
    /// called `example.yml` there.
    pub fn wrong_example(&self) -> &'static str {
        self.wrong
    }

    /// Returns the [wrong example](Code::wrong_example) with its mistake corrected.
    pub fn right_example(&self) -> &'static str {
        self.right
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Code {}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
