//! Writes the inputs into the current folder.

#[path = "../../../benches/input/mod.rs"]
mod input;

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use spec::postgresql::v15_0;

use crate::Result;

pub(crate) fn write_all() -> Result {
    fs::write("working.json", v15_0::WORKING_JSON)?;
    for tables in [5, 200, 2_000, 20_000] {
        write(format!("{tables}.yml"), |out| input::working(out, tables))?;
    }
    for snapshots in [50, 500] {
        project(Path::new(&format!("project-{snapshots}")), snapshots)?;
    }
    let plain = fs::read_to_string("2000.yml")?;
    let long = "      description: Long enough that the bfloo CLI folds it, as it does with all text\n        past the eightieth column\n";
    fs::write(
        "folded.yml",
        plain.replace("\n      columns:\n", &format!("\n{long}      columns:\n")),
    )?;
    fs::write("2000-next.yml", next_version(&plain))?;
    fs::write("20000-next.yml", next_version(&fs::read_to_string("20000.yml")?))?;
    let json = serde_json::to_string_pretty(&v15_0::working().parse(&plain)?)?;
    Ok(fs::write("2000.json", json)?)
}

/// Returns the snapshot with a change in every table.
fn next_version(text: &str) -> String {
    text.replace(
        "\n      columns:\n",
        "\n      columns:\n        - {id: 99, name: origin, type: text}\n",
    )
}

fn write(
    path: impl AsRef<Path>,
    fill: impl Fn(&mut BufWriter<File>) -> std::io::Result<()>,
) -> Result {
    let mut out = BufWriter::new(File::create(path)?);
    fill(&mut out)?;
    Ok(out.flush()?)
}

/// A project whose history is a chain of `snapshots` stored files of 50 tables each. Each step
/// changes every table.
fn project(root: &Path, snapshots: usize) -> Result {
    let history = root.join(".bfloo/main");
    fs::create_dir_all(&history)?;
    fs::create_dir_all(root.join("db-schemas"))?;
    fs::write(
        root.join("bfloo.yml"),
        "schemas:\n  main:\n    key: ${KEY}\n    engine: PostgreSQL\n",
    )?;
    write(root.join("db-schemas/main.yml"), |out| input::working(out, 50))?;
    let mut stored = Vec::new();
    input::snapshot(&mut stored, 50, "")?;
    let plain = String::from_utf8(stored)?;
    let changed = plain.replace(
        "\n    columns:\n",
        "\n    columns:\n      - {id: 99, name: origin, type: text}\n",
    );
    let hashes = [v15_0::stored().content_hash(&plain)?, v15_0::stored().content_hash(&changed)?];
    assert_ne!(hashes[0], hashes[1]);

    let id = |number: usize| format!("00000000-0000-4000-8000-{number:012}");
    let mut manifest = File::create(history.join("manifest.yml"))?;
    writeln!(manifest, "snapshots:")?;
    for number in 0..snapshots {
        let (file, parent) = (
            format!("2026-01-01_v{number}.yml"),
            number.checked_sub(1).map_or("null".to_owned(), id),
        );
        let (stored, hash) = ([&plain, &changed][number % 2], &hashes[number % 2]);
        fs::write(history.join(&file), stored)?;
        writeln!(
            manifest,
            "  {}:\n    label: v{number}\n    parent-id: {parent}\n    status: done",
            id(number)
        )?;
        writeln!(manifest, "    database-version: v15.0\n    created-at: 2026-01-01T00:00:00Z")?;
        writeln!(manifest, "    file: {file}\n    content-hash: {hash}\n    sync-state: synced")?;
    }
    Ok(())
}
