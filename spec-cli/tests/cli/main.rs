//! The command, run as users run it.

#![cfg(test)]

mod any_schema;
mod codes;
mod diff;
mod editor;
mod engine_version;
mod engines;
mod export;
mod extended;
mod fix_and_fmt;
mod formats;
mod generate;
mod history;
mod import;
mod infer;
mod locks;
mod lsp;
mod lsp_any_schema;
mod manual;
mod npm;
#[cfg(unix)]
mod odd_paths;
#[path = "../../../tests/support/project_fixture.rs"]
mod project_fixture;
mod repository;
mod sample;
mod suggested_ids;
mod target_schema;
mod validate;
mod verdicts;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const CONFIG: &str = include_str!("../../../examples/shop/bfloo.yml");
const WORKING: &str = include_str!("../../../examples/shop/db-schemas/shop.yml");

/// A temporary folder to run the command in.
struct Folder(TempDir);

#[derive(Debug, PartialEq)]
struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn of(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    /// A copy of the example project.
    fn shop() -> Self {
        let files = [
            "bfloo.yml",
            "db-schemas/shop.yml",
            ".bfloo/shop/manifest.yml",
            ".bfloo/shop/snapshots/2026-03-02_v1.0.0.yml",
            ".bfloo/shop/snapshots/2026-04-13_v1.1.0.yml",
        ];
        let folder = Self::of(&[]);
        for name in files {
            folder.write(name, fs::read(Path::new("../examples/shop").join(name)).unwrap());
        }
        folder
    }

    /// A project whose snapshots `v0`, `v1` and so on each follow the one before. Each has the table
    /// `users`, with columns such as `1 email text, 2 age integer`.
    fn with_history(snapshots: &[&str]) -> Self {
        let snapshots = snapshots.iter().enumerate();
        let snapshots = snapshots.map(|(index, columns)| (index.checked_sub(1), users(columns)));
        Self::with_branches(&snapshots.collect::<Vec<_>>())
    }

    fn with_branches(snapshots: &[project_fixture::Snapshot]) -> Self {
        let folder = Self::of(&[]);
        project_fixture::write(folder.0.path(), snapshots);
        folder
    }

    /// Replaces the first `from` in the file `name`, and returns the new text.
    fn edit(&self, name: &str, from: &str, to: &str) -> String {
        let text = self.read(name);
        assert!(text.contains(from), "{name} has no {from:?}");
        self.write(name, text.replacen(from, to, 1));
        self.read(name)
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn make_read_only(&self, name: &str) {
        let mut permissions = fs::metadata(self.path(name)).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(self.path(name), permissions).unwrap();
    }

    /// The command with `args`, which are split at spaces.
    fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bfloo-spec"));
        for variable in ["BASE_URL", "NO_COLOR", "CLICOLOR_FORCE"] {
            command.env_remove(variable);
        }
        command.args(args.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    fn run(&self, args: &str) -> Run {
        Run::of(&mut self.command(args))
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code().unwrap(), stdout, stderr }
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    #[track_caller]
    fn assert_fails(&self, code: i32, words: &str) {
        assert!(self.code == code && self.stderr.contains(words), "{self:#?}");
    }
}

/// Returns a list of the one table `users`. What follows a column's type is more of its keys.
fn users(columns: &str) -> String {
    let column = |column: &str| {
        let words: Vec<_> = column.splitn(4, ' ').collect();
        let more = words.get(3).map(|more| format!(", {more}")).unwrap_or_default();
        format!("{{id: {}, name: {}, type: {}{more}}}", words[0], words[1], words[2])
    };
    let columns: Vec<_> = columns.split(", ").map(column).collect();
    format!("[{{id: 1, name: users, columns: [{}]}}]", columns.join(", "))
}

/// Compares `text` with the file at `path` in the repository, which `SNAPSHOTS=overwrite` updates.
#[track_caller]
fn assert_is_file(text: &str, path: &str) {
    snapbox::assert_data_eq!(
        text,
        snapbox::Data::read_from(&Path::new("..").join(path), None).raw()
    );
}
