//! Whole runs of `bfloo-spec` against other tools, and against itself: `cargo bench --bench
//! compare`.
//!
//! The first run fetches those tools with npm and pip. Three variables add rows: `SCHEMAS` names a
//! folder of real schemas, `RELEASED` the absolute path of a released command, and `PGHOST` a scratch
//! PostgreSQL server.

mod catalog;
mod editor;
mod extended;
mod files;
mod import;
mod mistakes;
mod real;
mod timing;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use timing::{command, compare};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// A copy, as `cargo install` makes one. The file that the linker wrote is slower to load.
const OURS: &str = "./bfloo-spec";
const PEERS: [&str; 2] = ["@sourcemeta/jsonschema@16.11.0", "ts-json-schema-generator@2.4.0"];
const GENERATOR: &str = "node_modules/.bin/ts-json-schema-generator";

fn main() -> Result {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compare");
    fs::create_dir_all(&folder)?;
    env::set_current_dir(&folder)?;
    // A child's peak memory starts at that of its parent, so another process makes the inputs.
    if env::args().any(|argument| argument == "--write") {
        files::write_all()?;
        extended::write_all()?;
        import::write_all()?;
        return mistakes::write_all();
    }
    fs::copy(env!("CARGO_BIN_EXE_bfloo-spec"), OURS)?;
    timing::run(&mut command(env::current_exe()?, &["--write"]))?;

    let peer = install_peers()?;
    let ours = |file| command(OURS, &["validate", file]);
    println!(
        "| This | Against | Time | Ratio | Peak memory | Ratio |\n| --- | --- | --- | --- | --- | --- |"
    );
    for (label, runs, schema, file) in [
        ("5 tables", 201, "working.json", "5.yml"),
        ("2,000 tables", 31, "working.json", "2000.yml"),
        ("2,000 tables of v16.0", 31, "working-v16.json", "2000-v16.yml"),
        ("2,000 tables, each with a folded line", 15, "working.json", "folded.yml"),
        ("2,000 tables as JSON", 31, "working.json", "2000.json"),
    ] {
        let theirs = command(&peer, &["validate", "--fast", schema, file]);
        compare(runs, [ours(file), theirs])?.print(&format!("{label} | Sourcemeta"));
    }
    mistakes::compare(&peer)?;
    compare(31, [command(OURS, &["hash", "2000.yml"]), ours("2000.yml")])?
        .print("`hash` of 2,000 tables | `validate`");
    editor::compare(51, "200.yml")?.print("Findings in the editor, 200 tables | `validate`");
    compare(15, [ours("20000.yml"), ours("2000.yml")])?.print("20,000 tables | 2,000 tables");
    let diff = |old, new| command(OURS, &["diff", old, new]);
    compare(31, [diff("2000.yml", "2000-next.yml"), ours("2000.yml")])?
        .print("`diff` of 2,000 tables, each with a new column | `validate` of one");
    compare(9, [diff("20000.yml", "20000-next.yml"), diff("2000.yml", "2000-next.yml")])?
        .print("`diff` of 20,000 tables | 2,000 tables");

    import::compare()?;

    let on = |threads, project| {
        let mut command = ours(project);
        command.env("RAYON_NUM_THREADS", threads);
        command
    };
    compare(9, [on("1", "project-500"), on("2", "project-500")])?
        .print("500 snapshots, 1 thread | 2 threads");
    compare(9, [on("2", "project-500"), on("2", "project-50")])?
        .print("500 snapshots | 50 snapshots");
    let along = |snapshots: usize| {
        let file = |number| format!("project-{snapshots}/.bfloo/main/2026-01-01_v{number}.yml");
        command(OURS, &["diff", &file(0), &file(snapshots - 1)])
    };
    compare(5, [along(500), on("1", "project-500")])?
        .print("`diff` along 500 snapshots | `validate` of them, 1 thread");
    compare(5, [along(500), along(50)])?.print("`diff` along 500 snapshots | 50 snapshots");

    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/fixtures/declarations/cases.ts");
    let generator = command(GENERATOR, &["--no-type-check", "--path", source, "--type", "Outcome"]);
    compare(5, [command(OURS, &["infer", source, "--type", "Outcome"]), generator])?
        .print("`infer` from TypeScript | ts-json-schema-generator");
    catalog::compare()?;
    env::var_os("SCHEMAS").map_or(Ok(()), |folder| real::compare(Path::new(&folder), &peer))
}

/// Returns Sourcemeta's native program, without the Node script that npm puts in front of it.
fn install_peers() -> Result<PathBuf> {
    if !Path::new(GENERATOR).exists() {
        let installed = command("npm", &["install", "--prefix", "."]).args(PEERS).status();
        if !installed.is_ok_and(|status| status.success()) {
            return Err(
                format!("`npm install {}` failed; is Node.js installed?", PEERS.join(" ")).into()
            );
        }
    }
    let system = env::consts::OS.replace("macos", "darwin");
    let processor = env::consts::ARCH.replace("aarch64", "arm64");
    Ok(Path::new("node_modules/@sourcemeta/jsonschema/build/github-releases")
        .join(format!("jsonschema-{system}-{processor}")))
}
