//! Whole runs of `bfloo-spec validate` against Sourcemeta's `jsonschema`, and against themselves
//! at other sizes: `cargo bench --bench compare`. The first run fetches that program with npm.

#[path = "../../benches/input/mod.rs"]
mod input;

use std::error::Error;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use spec::postgresql::v15_0;
use wait4::Wait4;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const PEER: &str = "@sourcemeta/jsonschema";
const PEER_VERSION: &str = "16.11.0";

fn main() -> Result {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compare");
    fs::create_dir_all(&folder)?;
    std::env::set_current_dir(&folder)?;
    fs::write("working.json", v15_0::WORKING_JSON)?;
    for tables in [5, 2_000, 20_000] {
        write(format!("{tables}.yml"), |out| input::working(out, tables))?;
    }
    // One anchor is enough to leave the file to the general parser.
    write("general.yml", |out| out.write_all(b"&all\n").and_then(|()| input::working(out, 2_000)))?;
    for snapshots in [50, 500] {
        project(Path::new(&format!("project-{snapshots}")), snapshots)?;
    }

    let peer = peer()?;
    let theirs = |file| command(&peer, &["validate", "--fast", "working.json", file]);
    let ours = |file| command(env!("CARGO_BIN_EXE_bfloo-spec"), &["validate", file]);
    let on = |threads, project| {
        let mut command = ours(project);
        command.env("RAYON_NUM_THREADS", threads);
        command
    };
    println!(
        "| This | Against | Time | Ratio | Peak memory | Ratio |\n\
         | --- | --- | --- | --- | --- | --- |"
    );
    compare("5 tables | Sourcemeta", 201, [ours("5.yml"), theirs("5.yml")])?;
    compare("2,000 tables | Sourcemeta", 31, [ours("2000.yml"), theirs("2000.yml")])?;
    compare(
        "2,000 tables, general parser | Sourcemeta",
        15,
        [ours("general.yml"), theirs("general.yml")],
    )?;
    compare("20,000 tables | 2,000 tables", 15, [ours("20000.yml"), ours("2000.yml")])?;
    compare(
        "500 snapshots, 1 thread | 2 threads",
        9,
        [on("1", "project-500"), on("2", "project-500")],
    )?;
    compare("500 snapshots | 50 snapshots", 9, [on("2", "project-500"), on("2", "project-50")])
}

fn write(
    path: impl AsRef<Path>,
    fill: impl Fn(&mut BufWriter<File>) -> std::io::Result<()>,
) -> Result {
    // Streamed, because a child's peak memory starts at that of this process.
    let mut out = BufWriter::new(File::create(path)?);
    fill(&mut out)?;
    Ok(out.flush()?)
}

/// A project whose history is a chain of `snapshots` stored files of 50 tables each.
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
    let hash = v15_0::stored().content_hash(&stored)?;

    let id = |number: usize| format!("00000000-0000-4000-8000-{number:012}");
    let mut manifest = File::create(history.join("manifest.yml"))?;
    writeln!(manifest, "snapshots:")?;
    for number in 0..snapshots {
        let (file, parent) = (
            format!("2026-01-01_v{number}.yml"),
            number.checked_sub(1).map_or("null".to_owned(), id),
        );
        fs::write(history.join(&file), &stored)?;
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

/// The peer's native program, without the Node script that npm puts in front of it.
fn peer() -> Result<PathBuf> {
    let releases = Path::new("node_modules").join(PEER).join("build/github-releases");
    if !releases.is_dir() {
        let package = format!("{PEER}@{PEER_VERSION}");
        let installed = command("npm", &["install", "--prefix", ".", &package]).status();
        if !installed.is_ok_and(|status| status.success()) {
            return Err(format!("`npm install {package}` failed; is Node.js installed?").into());
        }
    }
    let system = std::env::consts::OS.replace("macos", "darwin");
    let processor = std::env::consts::ARCH.replace("aarch64", "arm64");
    Ok(releases.join(format!("jsonschema-{system}-{processor}")))
}

fn command(program: impl AsRef<std::ffi::OsStr>, args: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(args).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// Prints the medians of two commands. They take turns, so that a busy moment slows both.
fn compare(label: &str, runs: usize, mut commands: [Command; 2]) -> Result {
    let (mut times, mut peaks) = ([vec![], vec![]], [vec![], vec![]]);
    for side in (0..2).cycle().take(2 * runs) {
        let start = Instant::now();
        let usage = commands[side].spawn()?.wait4()?;
        times[side].push(start.elapsed().as_secs_f64() * 1000.0);
        peaks[side].push(f64::from(u32::try_from(usage.rusage.maxrss >> 10)?) / 1024.0);
        if !usage.status.success() {
            return Err(format!("{:?} failed: {}", commands[side], usage.status).into());
        }
    }
    let cells = |samples: [Vec<f64>; 2], unit| {
        let [this, other] =
            samples.map(|mut values| *values.select_nth_unstable_by(runs / 2, f64::total_cmp).1);
        format!("{this:.1} and {other:.1} {unit} | {:.2}", this / other)
    };
    println!("| {label} | {} | {} |", cells(times, "ms"), cells(peaks, "MiB"));
    Ok(())
}
