//! Files that we find where the bfloo CLI does not look.

use std::path::Path;

use spec_document::{Location, Node};

use super::membership::Membership;
use crate::Kind;
use crate::check::{Finding, InvalidNodes};
use crate::file::compatibility::misreads;
use crate::file::paths::{self, DEFAULT_DIRS, SNAPSHOTS};
use crate::file::rules::config::{self, Dir, SchemaEntry};

/// Returns the warnings about the place of a file, whose tree is `root`.
pub(crate) fn warnings(
    membership: &Membership,
    root: Node<'_>,
    invalid: &InvalidNodes,
) -> Vec<Finding> {
    let mut warnings = Vec::from_iter(misplaced(membership));
    if membership.kind == Kind::Config {
        let schemas = config::schemas(root, invalid);
        warnings.extend(schemas.iter().filter_map(|schema| absolute_dir(&membership.root, schema)));
    }
    warnings
}

/// Returns the warning for a file that has to be renamed or moved.
fn misplaced(membership: &Membership) -> Option<Finding> {
    let Membership { root, path, .. } = membership;
    let folder = path.parent()?;
    let expected = match membership.kind {
        Kind::Config => root.join("bfloo.yml"),
        Kind::Stored if folder.parent()? == root.join(paths::HISTORY) => {
            folder.join(SNAPSHOTS).join(path.file_name()?)
        }
        Kind::Stored | Kind::Tables => return None,
        Kind::Working if membership.lacks_dir => {
            root.join(DEFAULT_DIRS[0]).join(path.with_extension("yml").file_name()?)
        }
        Kind::Working | Kind::Manifest => path.with_extension("yml"),
    };
    if expected == *path {
        return None;
    }
    let verb = if expected.parent() == Some(folder) { "rename" } else { "move" };
    let warning =
        misreads(Location::default(), "does not find this file, since it looks elsewhere");
    Some(warning.help(format!("{verb} it to {}", paths::display_path(root, &expected))))
}

/// Returns the warning for a `dir` whose working file is there only if it is read as an absolute
/// path.
fn absolute_dir(root: &Path, schema: &SchemaEntry<'_>) -> Option<Finding> {
    let Dir::Given(dir) = schema.dir else { return None };
    let holds_it = |folder: &Path| paths::yaml_file(folder, schema.key.text()).is_some();
    if !schema.has_valid_name
        || holds_it(&paths::under_root(root, dir.value))
        || !holds_it(&root.join(dir.value))
    {
        return None;
    }
    let warning = misreads(dir, "does not find the working file, since it looks below the root");
    Some(warning.help("write `dir` relative to the project's root, the folder of `bfloo.yml`"))
}
