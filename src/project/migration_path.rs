//! [`MigrationPath`]: the snapshots that a migration passes through, or the reasons why they are unknown.

use std::path::Path;

use spec_document::Location;
use spec_document::words::{quote, quoted_list};

use super::membership::Membership;
use super::verified_file::{OpenedAs, VerifiedFile};
use super::{ProjectSchema, ProjectSnapshot};
use crate::check::Finding;
use crate::file::hash;
use crate::file::paths::{self, display_path};
use crate::{Kind, code};

/// The snapshots between an old file and a new one.
pub(super) struct MigrationPath {
    /// The entries from the old file to the new one. There are none if the files are compared
    /// directly.
    pub snapshots: Vec<ProjectSnapshot>,
    /// What the history leaves in doubt. Each is about the new file as a whole.
    pub warnings: Vec<Finding>,
}

impl MigrationPath {
    pub(super) fn find(old: Option<&VerifiedFile<'_>>, new: &VerifiedFile<'_>) -> Self {
        let Some(old) = old else {
            let warning = new.schema.as_ref().and_then(|schema| unknown_parent(schema, new));
            return Self::direct(warning);
        };
        let has_both = |own: &&ProjectSchema| own.has_file(old.path) && own.has_file(new.path);
        let shared = new.schema.iter().chain(&old.schema).find(has_both);
        let Some(schema) = shared else {
            let copy = || copy_of_snapshot(old, new).or_else(|| copy_of_snapshot(new, old));
            return Self::direct([old, new].into_iter().find_map(unreadable_schema).or_else(copy));
        };
        match (schema.snapshot_at(old.path), schema.snapshot_at(new.path)) {
            (Some(from), Some(to)) if from == to => Self {
                warnings: Vec::from_iter(
                    edited_done(from, old).or_else(|| edited_draft(from, old)),
                ),
                ..Self::between(schema, from, to)
            },
            (Some(from), Some(to)) => {
                let mut path = Self::between(schema, from, to);
                path.warnings
                    .extend(edited_done(from, old).into_iter().chain(edited_done(to, new)));
                path
            }
            _ if paths::is_same_file(old.path, new.path) => Self::direct(None),
            (None, _) => Self::direct(Some(unlisted_file(schema, old))),
            (_, None) => Self::direct(Some(unlisted_file(schema, new))),
        }
    }

    fn direct(warning: Option<Finding>) -> Self {
        Self { snapshots: Vec::new(), warnings: warning.into_iter().collect() }
    }

    fn between(schema: &ProjectSchema, from: &ProjectSnapshot, to: &ProjectSnapshot) -> Self {
        let Some(path) = schema.path_between(from, to) else {
            let labels = quoted_list([from.label(), to.label()], "and");
            return Self::direct(Some(compared_directly(&format!(
                "{labels} have no common ancestor"
            ))));
        };
        if let Some(missing) = path.iter().find(|snapshot| !paths::exists(snapshot.path())) {
            let cause = format!("the file of the snapshot {} is missing", quote(missing.label()));
            let help = format!("restore {}", display_path(&schema.root, missing.path()));
            return Self::direct(Some(compared_directly(&cause).help(help)));
        }
        Self { snapshots: path.into_iter().cloned().collect(), warnings: Vec::new() }
    }
}

fn compared_directly(cause: &str) -> Finding {
    let message = format!("{cause}, so the two snapshots are compared directly");
    let note = "an id that was dropped and used again would look like a rename";
    Finding::unplaced(&code::INCOMPLETE_HISTORY, message).note(note)
}

fn unlisted_file(schema: &ProjectSchema, file: &VerifiedFile<'_>) -> Finding {
    let name = display_path(&schema.root, file.path);
    compared_directly(&format!("no entry of the manifest has the file {name}"))
}

/// Returns the warning for a stored file whose schema the configuration lacks, or has a mistake in.
fn unreadable_schema(file: &VerifiedFile<'_>) -> Option<Finding> {
    if file.schema.is_some() {
        return None;
    }
    let membership = Membership::find(file.path).filter(|found| found.kind == Kind::Stored)?;
    let name = display_path(&membership.root, &membership.path);
    let cause = format!("the configuration has no valid schema for {name}");
    Some(compared_directly(&cause).help("validate the project"))
}

/// Returns the warning for a working file that is compared with no tables for want of a history.
fn unknown_parent(schema: &ProjectSchema, new: &VerifiedFile<'_>) -> Option<Finding> {
    if !schema.is_working_file(new.path) {
        return None;
    }
    let (code, cause) = match (schema.manifest(), schema.current()) {
        (_, Some(current)) => return edited_done(current, new),
        (None, _) => (&code::MISSING_MANIFEST, "has no manifest"),
        (Some(_), _) => (&code::INCOMPLETE_HISTORY, "has no `current` entry in its manifest"),
    };
    let message =
        format!("the schema {} {cause}, so every table counts as new", quote(schema.name()));
    let file = shell_word(schema.working_path().strip_prefix(&schema.root).unwrap_or(new.path));
    let help = format!(
        "compare with a git revision: in the project's root, run \
         `git show main:{file} | bfloo-spec diff - {file}`"
    );
    let note = "without the snapshot before it, no change can show a hazard";
    Some(Finding::unplaced(code, message).help(help).note(note))
}

/// Returns a relative `path` as one word of a shell, which git too takes to start at the current
/// folder.
fn shell_word(path: &Path) -> String {
    let path = format!("./{}", path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"));
    if path.chars().all(|c| c.is_ascii_alphanumeric() || "./_-".contains(c)) {
        return path;
    }
    format!("'{}'", path.replace('\'', r"'\''"))
}

/// Returns the warning for a working file that has been edited, though its `entry` is `done`.
fn edited_done(entry: &ProjectSnapshot, file: &VerifiedFile<'_>) -> Option<Finding> {
    if !entry.is_current() || entry.is_draft() {
        return None;
    }
    let mismatch = entry.record.hash_mismatch(&file.validation.snapshot()?)?;
    let label = quote(entry.label());
    let note = format!("the steps to and from {label} as it was recorded are not known");
    Some(Finding { at: Location::default(), ..mismatch }.note(note))
}

/// Returns the warning for an edited draft whose label is the start of a migration to the working
/// file. Both ends are then the same file, which hides the edits.
fn edited_draft(entry: &ProjectSnapshot, file: &VerifiedFile<'_>) -> Option<Finding> {
    let is_named_draft =
        entry.is_current() && entry.is_draft() && file.opened_as == OpenedAs::Entry;
    if !is_named_draft || entry.has_hash_of(&file.validation.snapshot()?) {
        return None;
    }
    let label = quote(entry.label());
    let message = format!("the draft {label} is the working file, so it is compared with itself");
    let help = "to see its edits, start from its parent, or from a git revision of the file";
    Some(Finding::unplaced(&code::INCOMPLETE_HISTORY, message).help(help))
}

/// Returns a warning if `copy` is not in the history of `member`, but has the label or the content of
/// a snapshot there which is more than one step away.
fn copy_of_snapshot(copy: &VerifiedFile<'_>, member: &VerifiedFile<'_>) -> Option<Finding> {
    let schema = member.schema.as_ref()?;
    let own = schema.snapshot_at(member.path)?;
    let is_near = |other: &ProjectSnapshot| {
        other.id() == own.id()
            || other.parent_id() == Some(own.id())
            || own.parent_id() == Some(other.id())
    };
    // Hashing the copy would be wasted on a history without a distant snapshot.
    if schema.snapshots().iter().all(is_near) {
        return None;
    }
    let snapshot = copy.validation.snapshot()?;
    let (label, hash) = (snapshot.label(), hash::content_hash(&snapshot));
    let is_original = |other: &&ProjectSnapshot| {
        Some(other.label()) == label || other.hash.as_ref() == Some(&hash)
    };
    let originals: Vec<_> = schema.snapshots().iter().filter(is_original).collect();
    if originals.iter().copied().any(is_near) {
        return None;
    }
    let label = quote(originals.first()?.label());
    let cause = format!("one file is only a copy of the snapshot {label}");
    let help = format!("name it by its label {label}, so that each step of the history is taken");
    Some(compared_directly(&cause).help(help))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_quoted_if_a_shell_would_split_or_expand_it() {
        let words = ["db/a-1.yml", "a b.yml", "it's $x.yml"].map(Path::new).map(shell_word);
        assert_eq!(words, ["./db/a-1.yml", "'./a b.yml'", r"'./it'\''s $x.yml'"]);
    }
}
