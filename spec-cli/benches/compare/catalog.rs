//! A repository of 1,000 files with 10 schemas, against check-jsonschema.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use serde_json::json;

use crate::timing::{self, Figures, command};
use crate::{OURS, Result};

const PEER: &str = "check-jsonschema==0.40.0";
const FILES_PER_SCHEMA: usize = 100;

/// The schemas are among those that come with check-jsonschema, which takes most from SchemaStore.
const SCHEMAS: [&str; 10] = [
    "bitbucket-pipelines",
    "buildkite",
    "cloudbuild",
    "compose-spec",
    "dependabot",
    "github-actions",
    "github-workflows",
    "gitlab-ci",
    "readthedocs",
    "taskfile",
];

pub(crate) fn compare() -> Result {
    let vendor = install_peer()?;
    let schema = |name| vendor.join(format!("{name}.json")).display().to_string();
    let mut entries = Vec::new();
    // check-jsonschema takes one schema, so it runs once for each.
    let mut theirs = Vec::new();
    for name in SCHEMAS {
        let mut run =
            command("python3", &["-m", "check_jsonschema", "--schemafile", &schema(name)]);
        run.env("PYTHONPATH", "python").args(write_samples(name, &schema(name))?);
        theirs.push(run);
        entries.push(json!({"fileMatch": [format!("{name}/*.yml")], "url": schema(name)}));
    }
    fs::write("catalog.json", json!({"schemas": entries}).to_string())?;
    // The folder would otherwise be ignored, since it lies in `target`.
    fs::create_dir_all("repository/.git")?;

    let mut ours = command(OURS, &["validate", "--catalog", "catalog.json", "repository"]);
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..2 {
        for _ in 0..5 {
            times[0].push(timing::run(&mut ours)?.0);
        }
        times[1].push(theirs.iter_mut().map(|run| Ok(timing::run(run)?.0)).sum::<Result<f64>>()?);
    }
    Figures { milliseconds: times.map(timing::least), mebibytes: None }
        .print("A catalogue of 10 schemas, 1,000 files | check-jsonschema");
    Ok(())
}

/// Returns the folder of its schemas.
fn install_peer() -> Result<PathBuf> {
    let vendor = Path::new("python/check_jsonschema/builtin_schemas/vendor");
    if !vendor.exists() {
        timing::run(&mut command(
            "python3",
            &["-m", "pip", "install", "--target", "python", PEER],
        ))?;
    }
    Ok(vendor.to_owned())
}

/// Writes valid files for `schema` into a folder called `name`, and returns their paths.
fn write_samples(name: &str, schema: &str) -> Result<Vec<PathBuf>> {
    let folder = Path::new("repository").join(name);
    fs::create_dir_all(&folder)?;
    let count = format!("--count={FILES_PER_SCHEMA}");
    let mut sample = command(OURS, &["sample", "--schema", schema, &count, "--format=yaml"]);
    let samples = String::from_utf8(sample.stdout(Stdio::piped()).output()?.stdout)?;
    let mut paths = Vec::new();
    for (number, text) in samples.split("\n---\n").enumerate() {
        paths.push(folder.join(format!("{number}.yml")));
        fs::write(&paths[number], format!("{text}\n"))?;
    }
    if paths.len() == FILES_PER_SCHEMA {
        Ok(paths)
    } else {
        Err(format!("no samples of {name}").into())
    }
}
