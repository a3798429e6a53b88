//! The entries of a manifest, and the rules that make them one history.

use std::collections::HashMap;

use spec_document::words::{count, quote, quoted_list};
use spec_document::{Node, repeats};

use crate::check::{Finding, InvalidNodes, Located, RuleContext};
use crate::code::{self, Code};
use crate::embedded::registry;
use crate::file::selection::later_server_help;
use crate::{Kind, engine};

/// The `file` of the entry that describes the working file.
pub(crate) const CURRENT: &str = "current";

type Text<'d> = Option<Located<'d, &'d str>>;

pub(crate) struct Manifest<'d> {
    pub entries: Vec<ManifestEntry<'d>>,
}

pub(crate) struct ManifestEntry<'d> {
    pub id: Text<'d>,
    pub parent: Text<'d>,
    /// Whether `parent-id` is null, and not just missing or invalid.
    pub is_root: bool,
    pub label: Text<'d>,
    pub status: Text<'d>,
    pub version: Text<'d>,
    pub file: Text<'d>,
    pub hash: Text<'d>,
}

impl<'d> Manifest<'d> {
    pub(crate) fn read(root: Node<'d>, invalid: &InvalidNodes) -> Self {
        let entry = |(id, entry): (Node<'d>, Node<'d>)| ManifestEntry {
            id: invalid.text(Some(id)),
            parent: invalid.text(entry.get("parent-id")),
            is_root: entry.get("parent-id").is_some_and(Node::is_null),
            label: invalid.text(entry.get("label")),
            status: invalid.text(entry.get("status")),
            version: invalid.text(entry.get("database-version")),
            file: invalid.text(entry.get("file")),
            hash: invalid.text(entry.get("content-hash")),
        };
        Self {
            entries: root.get("snapshots").into_iter().flat_map(Node::members).map(entry).collect(),
        }
    }

    /// Returns the entry whose `file` is `name`.
    pub(crate) fn entry_of(&self, name: &str) -> Option<&ManifestEntry<'d>> {
        self.entries.iter().find(|entry| entry.file.is_some_and(|file| file.value == name))
    }

    pub(crate) fn parent(&self, child: &ManifestEntry<'d>) -> Option<&ManifestEntry<'d>> {
        let parent = child.parent?.value;
        self.entries.iter().find(|entry| entry.id.is_some_and(|id| id.value == parent))
    }
}

impl<'d> ManifestEntry<'d> {
    fn draft(&self) -> Text<'d> {
        self.status.filter(|status| status.value == "draft")
    }
}

/// Checks a manifest. `engine` is known only inside a project.
pub(super) fn check(manifest: &Manifest<'_>, engine: Option<&str>, cx: &mut RuleContext) {
    let entries = &manifest.entries;
    parents(entries, cx);
    used_once(entries.iter().filter_map(|entry| entry.label), &code::DUPLICATE_LABEL, "label", cx);
    used_once(entries.iter().filter_map(|entry| entry.file), &code::DUPLICATE_FILE, "file", cx);
    supported_versions(entries, engine, cx);
}

/// Checks that each parent exists, is not a draft, and does not close a cycle.
fn parents(entries: &[ManifestEntry<'_>], cx: &mut RuleContext) {
    let ids =
        || entries.iter().enumerate().filter_map(|(index, entry)| Some((entry.id?.value, index)));
    let by_id: HashMap<_, _> = ids().collect();
    let parents: Vec<_> =
        entries.iter().map(|entry| by_id.get(entry.parent?.value).copied()).collect();
    let cycles = cycles(entries, &parents);

    for (index, entry) in entries.iter().enumerate() {
        let Some(link) = entry.parent else { continue };
        let Some(parent) = parents[index].map(|parent| &entries[parent]) else {
            // An entry whose id is broken may be the one that is meant.
            if by_id.len() == entries.len() {
                let bare = link.value.trim_start_matches("local-");
                let local = format!("local-{bare}");
                let renamed = [bare, &local].into_iter().find(|id| by_id.contains_key(id));
                let near =
                    renamed.or_else(|| cx.speller.nearest(link.value, ids().map(|(id, _)| id)));
                let finding = Finding::new(
                    &code::UNKNOWN_PARENT,
                    link,
                    format!("no snapshot has the id {}", quote(link.value)),
                );
                cx.push(finding.guess(link.node, near));
            }
            continue;
        };
        if let Some(&length) = cycles.get(&index) {
            let message = format!("this parent closes a circle of {}", count(length, "snapshot"));
            let mut finding = Finding::new(&code::PARENT_CYCLE, link, message)
                .help("the first snapshot has `parent-id: null`");
            finding.related.extend(
                parent
                    .parent
                    .filter(|_| length > 1)
                    .map(|next| (next.into(), "the circle goes on here".to_owned())),
            );
            cx.push(finding);
        } else if let Some(status) = parent.draft() {
            let finding = Finding::new(&code::DRAFT_PARENT, link, "this parent is still a draft");
            cx.push(
                finding
                    .related(status, "its status")
                    .help("only a snapshot that is `done` can be a parent"),
            );
        }
    }
}

/// Returns the length of each cycle, with the entry whose link is most likely the wrong one.
fn cycles(entries: &[ManifestEntry<'_>], parents: &[Option<usize>]) -> HashMap<usize, usize> {
    let mut cycles = HashMap::new();
    let mut visited_from = vec![None; entries.len()];
    for start in 0..entries.len() {
        let mut next = Some(start);
        while let Some(index) = next.filter(|&index| visited_from[index].is_none()) {
            visited_from[index] = Some(start);
            next = parents[index];
        }
        if let Some(entrance) = next.filter(|&index| visited_from[index] == Some(start)) {
            let members = || {
                std::iter::successors(Some(entrance), |&index| {
                    parents[index].filter(|&parent| parent != entrance)
                })
            };
            let has_draft_parent = |index: usize| {
                parents[index].is_some_and(|parent| entries[parent].draft().is_some())
            };
            let blamed = members().min_by_key(|&index| (!has_draft_parent(index), index));
            cycles.insert(blamed.unwrap_or(entrance), members().count());
        }
    }
    cycles
}

fn used_once<'d>(
    values: impl Iterator<Item = Located<'d, &'d str>>,
    code: &'static Code,
    what: &str,
    cx: &mut RuleContext,
) {
    for (first, again) in repeats(&values.collect::<Vec<_>>(), |text| text.value) {
        let message = format!("two snapshots have the {what} {}", quote(again.value));
        cx.push(Finding::new(code, again, message).related(first, "first used here"));
    }
}

/// Checks that there are schemas for each entry's major version.
fn supported_versions(entries: &[ManifestEntry<'_>], engine: Option<&str>, cx: &mut RuleContext) {
    let known = registry::of_kind(Kind::Stored)
        .filter(|schema| engine.is_none_or(|own| schema.engine == Some(own)));
    for version in entries.iter().filter_map(|entry| entry.version) {
        let mut engines = known.clone().filter_map(|schema| schema.engine);
        if engines.all(|engine| registry::find(engine, version.value, Kind::Stored).is_none()) {
            let versions = quoted_list(known.clone().filter_map(|schema| schema.version), "and");
            let finding = Finding::new(
                &code::UNSUPPORTED_VERSION,
                version,
                format!("there are no schemas for {}", quote(version.value)),
            )
            .maybe_help(later_server_help(engine.unwrap_or(engine::NAME), version.value));
            cx.push(
                finding.note(format!("there are schemas for the major versions of {versions}")),
            );
        }
    }
}
