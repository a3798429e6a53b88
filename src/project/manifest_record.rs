//! [`ManifestRecord`]: what a manifest's entry says about a snapshot's file, and the checks against it.

use spec_document::Node;
use spec_document::words::quote;

use crate::check::{Finding, InvalidNodes};
use crate::file::declaration::Recorded;
use crate::file::hash::{self, is_javascript_space};
use crate::file::snapshot::Snapshot;
use crate::{Kind, code};

/// What a manifest's entry says about a snapshot's file. A value that need not match is absent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct ManifestRecord {
    pub label: Option<Recorded>,
    pub hash: Option<Recorded>,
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
        Some(recorded.relate(finding, "the manifest's label"))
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
        Some(recorded.relate(finding, "the manifest's hash"))
    }
}
