//! What is not a plain file, on either side of the command.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::process::Command;

use crate::{CONFIG, Folder, Run, WORKING};

#[test]
fn a_fifo_that_is_not_named_or_a_dangling_link_is_refused_without_waiting() {
    let folder = Folder::of(&[("bfloo.yml", CONFIG), ("db-schemas/other.yml", WORKING)]);
    assert!(
        Command::new("mkfifo").arg(folder.path("db-schemas/shop.yml")).status().unwrap().success()
    );
    symlink("gone", folder.path("link.yml")).unwrap();

    folder.write("a.json", r#"{"$ref": "db-schemas/shop.yml"}"#);
    folder.run("resolve a.json").assert_fails(5, "not a regular file");
    folder.run("validate link.yml").assert_fails(2, "a link to nothing");
    folder.run("hash db-schemas").assert_fails(2, "it is a folder");
    let project = folder.run("validate");
    assert!(project.code == 1 && project.stdout.contains("unreadable-file"), "{project:#?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_that_is_not_utf_8_is_read_and_shown() {
    let (folder, name) = (Folder::of(&[]), OsStr::from_bytes(b"caf\xe9\x1b.yml"));
    folder.write(name, "tables: 1");
    for format in ["human", "json", "github", "sarif"] {
        let run = Run::of(folder.command("validate --format").arg(format).arg(name));
        assert!(
            run.code == 1 && run.stdout.contains("caf") && !run.stdout.contains('\u{1b}'),
            "{run:#?}"
        );
    }
}

#[test]
fn a_closed_pipe_does_not_change_the_exit_code() {
    let folder = Folder::of(&[("a.yml", "tables: 1")]);
    for (args, code) in
        [("validate a.yml", 1), ("show manifest", 0), ("explain", 0), ("completions zsh", 0)]
    {
        let (_, closed) = std::io::pipe().unwrap();
        let run = Run::of(folder.command(args).stdout(closed));
        assert_eq!((run.code, run.stderr.as_str()), (code, ""), "{args}");
    }
}

#[test]
fn a_pipe_that_is_named_is_read() {
    let folder = Folder::of(&[("any.json", "{}"), ("one.yml", "1")]);
    assert!(Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success());
    for (args, text) in [
        ("validate pipe", WORKING),
        ("validate --schema any.json pipe", "1"),
        ("validate --schema pipe one.yml", "{}"),
    ] {
        let pipe = folder.path("pipe");
        let writer = std::thread::spawn(move || std::fs::write(pipe, text));
        assert_eq!(folder.run(args).code, 0, "{args}");
        writer.join().unwrap().unwrap();
    }
}

#[test]
fn a_named_pipe_without_a_writer_is_refused_with_the_reason() {
    let folder = Folder::of(&[("any.json", "{}")]);
    let calls = ["validate", "validate --schema any.json", "resolve", "infer"];
    std::thread::scope(|scope| {
        for (number, call) in calls.into_iter().enumerate() {
            let folder = &folder;
            scope.spawn(move || {
                let pipe = format!("pipe-{number}");
                assert!(Command::new("mkfifo").arg(folder.path(&pipe)).status().unwrap().success());
                let run = folder.run(&format!("{call} {pipe}"));
                assert!(format!("{run:?}").contains("nothing has written to it"), "{run:#?}");
            });
        }
    });
}
