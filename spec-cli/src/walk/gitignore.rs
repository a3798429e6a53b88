//! [`IgnoreRules`]: the `.gitignore` files that apply to a folder, read as git reads them.
//!
//! The user's global settings and `.git/info/exclude` are left out, so that every machine checks the
//! same files. The walker of `ignore` is not used, since it takes braces for alternatives.

use std::path::Path;
use std::rc::Rc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use spec_document::read_file;

const POSIX_CLASSES: [(&str, &str); 8] = [
    ("[:alnum:]", "0-9A-Za-z"),
    ("[:alpha:]", "A-Za-z"),
    ("[:blank:]", " \t"),
    ("[:digit:]", "0-9"),
    ("[:lower:]", "a-z"),
    ("[:space:]", " \t-\r"),
    ("[:upper:]", "A-Z"),
    ("[:xdigit:]", "0-9A-Fa-f"),
];

/// The files of a folder and of those above it, the outermost first. All paths are canonical.
#[derive(Clone, Default)]
pub(super) struct IgnoreRules(Vec<Rc<Gitignore>>);

impl IgnoreRules {
    /// Returns the rules of the folders above `folder`.
    pub(super) fn above(folder: &Path) -> Self {
        let parents: Vec<_> = folder.ancestors().skip(1).collect();
        parents.into_iter().rfold(Self::default(), |rules, parent| rules.inside(parent))
    }

    /// Returns the rules for the entries of `folder`. None reaches into a repository from outside.
    pub(super) fn inside(&self, folder: &Path) -> Self {
        let mut rules = if folder.join(".git").exists() { Self::default() } else { self.clone() };
        // Git also goes on without a file that it cannot read.
        if let Ok(bytes) = read_file(&folder.join(".gitignore")) {
            rules.0.extend(parse(folder, &String::from_utf8_lossy(&bytes)).map(Rc::new));
        }
        rules
    }

    pub(super) fn ignores(&self, path: &Path, is_folder: bool) -> bool {
        let mut verdicts = self.0.iter().rev().map(|file| file.matched(path, is_folder));
        verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
    }
}

fn parse(folder: &Path, text: &str) -> Option<Gitignore> {
    let mut builder = GitignoreBuilder::new(folder);
    builder.allow_unclosed_class(false);
    for line in text.trim_start_matches('\u{feff}').lines() {
        // For git, a line that is no valid glob matches nothing.
        _ = builder.add_line(None, &to_globset_syntax(line));
    }
    builder.build().ok()
}

/// Escapes the braces in `line`, and writes out its named classes.
fn to_globset_syntax(line: &str) -> String {
    let (mut glob, mut is_escaped) = (String::new(), false);
    for c in line.chars() {
        glob.extend((matches!(c, '{' | '}') && !is_escaped).then_some('\\'));
        glob.push(c);
        is_escaped = c == '\\' && !is_escaped;
    }
    POSIX_CLASSES.iter().fold(glob, |glob, (name, members)| glob.replace(name, members))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_means_what_it_means_to_git() {
        let lines = "\u{feff}first\r\n{tmp\n*.{a,b}\n\\{x}\n[open\nend\\\nv[[:digit:]]\nlast";
        let rules = IgnoreRules(vec![Rc::new(parse(Path::new("/r"), lines).unwrap())]);
        let ignores = |name: &str| rules.ignores(&Path::new("/r").join(name), false);
        for name in ["first", "{tmp", "x.{a,b}", "{x}", "v1", "last"] {
            assert!(ignores(name), "{name}");
        }
        for name in ["x.a", "x", "[open", "end", "vd"] {
            assert!(!ignores(name), "{name}");
        }
    }
}
