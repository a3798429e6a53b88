//! [`ManifestRecord`]: what a manifest's entry says about a snapshot's file, and the checks against it.

use std::path::Path;
use std::sync::Arc;

use spec_document::Node;
use spec_document::words::quote;

use crate::check::{Finding, InvalidNodes, SourceLocation};
use crate::file::hash::{self, is_javascript_space};
use crate::file::snapshot::Snapshot;
use crate::{Kind, code};

/// What a manifest's entry says about a snapshot's file. A value that need not match is absent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ManifestRecord {
    pub manifest: Arc<Path>,
    pub version: Option<String>,
    pub label: Option<Recorded>,
    pub hash: Option<Recorded>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Recorded {
    pub value: String,
    pub place: SourceLocation,
}

impl ManifestRecord {
    pub(super) fn label_mismatch(&self, root: Node<'_>, invalid: &InvalidNodes) -> Option<Finding> {
        let recorded = self.label.as_ref()?;
        let label = invalid.text(root.get("snapshot")?.get("label"))?;
        // The bfloo CLI trims both texts before it compares them.
        let [own, other] =
            [label.value, &recorded.value].map(|text| text.trim_matches(is_javascript_space));
        if own == other {
            return None;
        }
        let message = format!(
            "the label is {}, but the manifest has {}",
            quote(label.value),
            quote(&recorded.value)
        );
        let finding = Finding::new(&code::LABEL_MISMATCH, label, message);
        Some(self.relate(finding, recorded, "the manifest's label"))
    }

    pub(super) fn hash_mismatch(&self, snapshot: &Snapshot<'_>) -> Option<Finding> {
        let recorded =
            self.hash.as_ref().filter(|recorded| !hash::matches(snapshot, &recorded.value))?;
        let at = snapshot.map.unwrap_or(snapshot.table_list);
        let finding = match snapshot.schema.kind {
            Kind::Working => Finding::new(
                &code::EDITED_DONE_SNAPSHOT,
                at,
                "the working file has changed, but its snapshot is `done`",
            )
            .help("undo the change, or start a new draft for it"),
            _ => Finding::new(
                &code::HASH_MISMATCH,
                at,
                "this stored snapshot has changed since the manifest recorded its hash",
            )
            .help("restore the file, and make the change in the working file")
            .note(format!("its hash is now {}", hash::content_hash(snapshot))),
        };
        Some(self.relate(finding, recorded, "the manifest's hash"))
    }

    fn relate(&self, finding: Finding, recorded: &Recorded, label: &str) -> Finding {
        finding.related_at(Some(&self.manifest), recorded.place.clone(), label)
    }
}
