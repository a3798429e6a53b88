//! Codes for the history in a manifest.

const HISTORY: &str = concat!(
    "snapshots:\n",
    entry!(1, "v1", "null", "done", "2026-05-04_v1.yml"),
    entry!(2, "v2", id!(1), "draft", "current")
);

codes! {
    UNKNOWN_PARENT: Error "unknown-parent",
    "A snapshot's parent is not in the manifest",
    "`parent-id` is the id of another entry, or null for the first snapshot. An id loses its \
     `local-` when the snapshot is pushed.",
    wrong: concat!("snapshots:\n", entry!(2, "v2", id!(1), "draft", "current")),
    right: concat!("snapshots:\n", entry!(2, "v2", "null", "draft", "current"));

    DRAFT_PARENT: Error "draft-parent",
    "A snapshot's parent is a draft",
    "A draft may still change, so nothing can build on it.",
    wrong: concat!("snapshots:\n", entry!(1, "v1", "null", "draft", "2026-05-04_v1.yml"), entry!(2,
        "v2", id!(1), "draft", "current")),
    right: HISTORY;

    PARENT_CYCLE: Error "parent-cycle",
    "A snapshot is its own ancestor",
    "Following `parent-id` from any snapshot must end at one whose parent is null.",
    wrong: concat!("snapshots:\n", entry!(1, "v1", id!(1), "done", "current")),
    right: concat!("snapshots:\n", entry!(1, "v1", "null", "done", "current"));

    DUPLICATE_LABEL: Error "duplicate-label",
    "Two snapshots have the same label",
    "People pick a snapshot by its label, so each has its own.",
    wrong: concat!("snapshots:\n", entry!(1, "v1", "null", "done", "2026-05-04_v1.yml"), entry!(2,
        "v1", id!(1), "draft", "current")),
    right: HISTORY;

    DUPLICATE_FILE: Error "duplicate-file",
    "Two snapshots have the same file",
    "A file holds one snapshot. So at most one entry is `current`, the working file.",
    wrong: concat!("snapshots:\n", entry!(1, "v1", "null", "done", "current"), entry!(2, "v2",
        id!(1), "draft", "current")),
    right: HISTORY;

    UNSUPPORTED_VERSION: Error "unsupported-version",
    "There are no schemas for a database version",
    "The major version picks the schemas: any `v15.x` uses those of `v15.0`. For PostgreSQL 17 and \
     later, write `v16.0`. `bfloo-spec show` lists the versions that there are.",
    wrong: concat!("snapshots:\n", entry!(1, "v1", "null", "draft", "current", "v9.6")),
    right: concat!("snapshots:\n", entry!(1, "v1", "null", "draft", "current", "v15.4"));
}
