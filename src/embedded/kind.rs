//! The kinds of file in a bfloo project.

use std::fmt;

/// A kind of bfloo file.
///
/// ```
/// assert_eq!(spec::postgresql::v15_0::working().kind(), spec::Kind::Working);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// The project's configuration: `bfloo.yml` or `.bfloo/config.yml`.
    Config,
    /// A schema's history: `.bfloo/<schema>/manifest.yml`.
    Manifest,
    /// A bare list of tables.
    Tables,
    /// A past snapshot.
    Stored,
    /// The current snapshot: `<dir>/<schema>.yml`.
    Working,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::Config, Self::Manifest, Self::Tables, Self::Stored, Self::Working];

    /// Returns the kind's name in lower case, such as `working`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Config => "config",
            Self::Manifest => "manifest",
            Self::Tables => "tables",
            Self::Stored => "stored",
            Self::Working => "working",
        }
    }

    /// Returns the kind that [`Kind::as_str`] calls `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.as_str() == name)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
