//! Files that we find where the bfloo CLI does not look.

use std::path::Path;

use super::member::Member;
use super::paths::{self, DEFAULT_DIRS, SNAPSHOTS};
use crate::Kind;
use crate::bfloo::compatibility::misreads;
use crate::bfloo::rules::config::{Dir, SchemaEntry};
use crate::check::Finding;
use spec_document::Spot;

/// The warning for a file that has to be renamed or moved.
pub(crate) fn misplaced(member: &Member) -> Option<Finding> {
    let Member { root, path, .. } = member;
    let folder = path.parent()?;
    let expected = match member.kind {
        Kind::Config => root.join("bfloo.yml"),
        Kind::Stored if folder.parent()? == root.join(paths::HISTORY) => {
            folder.join(SNAPSHOTS).join(path.file_name()?)
        }
        Kind::Stored | Kind::Tables => return None,
        Kind::Working if member.lacks_dir => {
            root.join(DEFAULT_DIRS[0]).join(path.with_extension("yml").file_name()?)
        }
        Kind::Working | Kind::Manifest => path.with_extension("yml"),
    };
    if expected == *path {
        return None;
    }
    let verb = if expected.parent() == Some(folder) { "rename" } else { "move" };
    let warning = misreads(Spot::default(), "does not find this file, since it looks elsewhere");
    Some(warning.help(format!("{verb} it to {}", paths::shown(root, &expected))))
}

/// The warning for a `dir` whose working file is there only if it is read as an absolute path.
pub(crate) fn absolute_dir(root: &Path, schema: &SchemaEntry<'_>) -> Option<Finding> {
    let Dir::Given(dir) = schema.dir else { return None };
    let holds_it = |folder: &Path| paths::yaml_file(folder, schema.key.text()).is_some();
    if !schema.has_sound_name
        || holds_it(&paths::under_root(root, dir.value))
        || !holds_it(&root.join(dir.value))
    {
        return None;
    }
    let warning = misreads(dir, "does not find the working file, since it looks below the root");
    Some(warning.help("write `dir` relative to the project's root, the folder of `bfloo.yml`"))
}
