//! The two dialects of bfloo's files.

use std::fmt;

/// The dialect of a project's files, which is determined by the program that reads them.
///
/// The schemas accept both dialects and any mix of them, so the choice never changes whether a file
/// is valid.
///
/// ```
/// assert_eq!(spec::Dialect::from_name("cli"), Some(spec::Dialect::Cli));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The bfloo CLI 0.0.1, whose configuration is `bfloo.yml`. All that it would refuse or read
    /// differently gets the warning `cli-incompatible`.
    Cli,
    /// A reader of specification 0.3, whose configuration is `.bfloo/config.yml`.
    Spec,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Self] = &[Self::Cli, Self::Spec];

    /// Returns `cli` or `spec`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Cli => "cli",
            Self::Spec => "spec",
        }
    }

    /// Returns the dialect that [`Dialect::as_str`] calls `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|dialect| dialect.as_str() == name)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
