//! [`Declaration`]: what a project's other files say about one of its files.

use std::path::Path;
use std::sync::Arc;

use crate::Kind;
use crate::check::{Finding, Located, SourceLocation};

/// What a project's other files say about one of its files. What they leave open is absent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Declaration {
    pub kind: Kind,
    /// The `engine` of its schema in the configuration, as it is written there.
    pub engine: Option<String>,
    /// The `database-version` of its entry in the manifest.
    pub version: Option<Recorded>,
}

/// A text in a manifest. It keeps its place, so that a finding in another file can point at it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Recorded {
    pub value: String,
    manifest: Arc<Path>,
    place: SourceLocation,
}

impl Recorded {
    pub(crate) fn new(text: Located<'_, &str>, manifest: &Arc<Path>) -> Self {
        let place = SourceLocation::of(text.node.document(), text.into(), true);
        Self { value: text.value.to_owned(), manifest: manifest.clone(), place }
    }

    /// Returns `finding` with the text's place as a related location.
    pub(crate) fn relate(&self, finding: Finding, label: &str) -> Finding {
        finding.related_at(Some(&self.manifest), self.place.clone(), label)
    }
}
