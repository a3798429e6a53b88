//! The command, run as users run it.

#![cfg(test)]

mod any_schema;
mod codes;
mod formats;
mod generate;
mod manual;
#[cfg(unix)]
mod odd_paths;
mod validate;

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

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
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

/// Compares `text` with the file at `path` in the repository, which `SNAPSHOTS=overwrite` updates.
#[track_caller]
fn assert_is_file(text: &str, path: &str) {
    snapbox::assert_data_eq!(
        text,
        snapbox::Data::read_from(&Path::new("..").join(path), None).raw()
    );
}
