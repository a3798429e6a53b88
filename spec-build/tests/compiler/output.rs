//! Writing the output, all or not at all.

use std::fs;

use spec_build::{Compiler, ErrorKind};

use crate::{Folder, files};

#[test]
fn check_names_what_is_stale_and_writes_nothing() {
    let (output, out) = (Folder::two_engines().compiler().compile().unwrap(), Folder::of(&[]));
    output.write(out.path("")).unwrap();
    output.check(out.path("")).unwrap();

    for (path, text) in output.files() {
        out.write(path, text.replace('\n', "\r\n"));
    }
    output.check(out.path("")).unwrap();

    out.write("manifest.json", "{}");
    fs::remove_file(out.path("smap.json")).unwrap();
    let before = files(&out.path(""));
    let expected = "manifest.json: stale: it differs from what the sources give\n\
                    smap.json: stale: it is missing";
    assert_eq!(out.relative(output.check(out.path("")).unwrap_err()), expected);
    assert_eq!(files(&out.path("")), before);
}

#[test]
fn other_files_stay_and_unchanged_ones_are_not_rewritten() {
    let (output, out) = (Folder::two_engines().compiler().compile().unwrap(), Folder::of(&[]));
    out.write("config/notes.txt", "mine");
    output.write(out.path("")).unwrap();
    let smap = || fs::File::options().write(true).open(out.path("smap.json")).unwrap();
    smap().set_modified(std::time::UNIX_EPOCH).unwrap();
    output.write(out.path("")).unwrap();
    assert_eq!(smap().metadata().unwrap().modified().unwrap(), std::time::UNIX_EPOCH);
    assert_eq!(fs::read(out.path("config/notes.txt")).unwrap(), b"mine");
}

#[test]
fn a_failed_write_leaves_the_earlier_output_as_it_was() {
    let (source, out) = (Folder::two_engines(), Folder::of(&[]));
    source.compiler().compile().unwrap().write(out.path("")).unwrap();
    out.write("sqlite/v3.45/tables.md/in-the-way", "");
    let before = files(&out.path(""));
    let other =
        Compiler::new(source.path(""), "https://other.example").markdown(true).compile().unwrap();
    assert_eq!(other.write(out.path("")).unwrap_err().kind(), ErrorKind::FileSystem);
    assert_eq!(files(&out.path("")), before);
}
