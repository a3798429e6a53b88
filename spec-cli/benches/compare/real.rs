//! Schemas that people use, each with JSON Lines from `sample`.

use std::fs;
use std::path::Path;
use std::process::Stdio;

use crate::timing::{self, command};
use crate::{OURS, Result};

/// The inputs take turns at these sizes, in bytes.
const SIZES: [usize; 3] = [100_000, 500_000, 2_000_000];

/// Prints the geometric mean of the ratios of the schemas in `folder`, and the worst.
pub(crate) fn compare(folder: &Path, peer: &Path) -> Result {
    let mut schemas: Vec<_> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    schemas.sort();
    let mut ratios = Vec::new();
    for (path, size) in schemas.iter().zip(SIZES.into_iter().cycle()) {
        let schema = &*path.to_string_lossy();
        let sample =
            command(OURS, &["sample", "--schema", schema, "--count=200", "--format=jsonl"])
                .stdout(Stdio::piped())
                .output()?;
        let lines = sample.stdout.split_inclusive(|&byte| byte == b'\n').cycle();
        let mut written = 0;
        let lines = lines.take_while(|line| {
            written += line.len();
            written <= size
        });
        fs::write("real.jsonl", lines.collect::<Vec<_>>().concat())?;

        let ours = command(OURS, &["validate", "--no-formats", "--schema", schema, "real.jsonl"]);
        let mut theirs = command(peer, &["validate", "--fast", schema, "real.jsonl"]);
        // Either may be unable to use a schema, as one that refers to a URL.
        if sample.status.success() && theirs.status()?.success() {
            ratios.push((
                timing::compare(5, [ours, theirs])?,
                path.file_name().unwrap_or_default().display().to_string(),
            ));
        }
    }
    if ratios.is_empty() {
        return Err(format!("{} has no schema that both programs can use", folder.display()).into());
    }
    let count = f64::from(u32::try_from(ratios.len())?);
    let mean = (ratios.iter().map(|(figures, _)| figures.ratio().ln()).sum::<f64>() / count).exp();
    println!("| {count} real schemas, geometric mean | Sourcemeta | | {mean:.2} | | |");
    ratios.sort_by(|(one, _), (other, _)| other.ratio().total_cmp(&one.ratio()));
    if let Some((figures, name)) = ratios.first_mut() {
        // A child's peak memory is at least that of this process, which has held the samples.
        figures.mebibytes = None;
        figures.print(&format!("The worst of them, `{name}` | Sourcemeta"));
    }
    Ok(())
}
