//! Timing two commands against each other.

use std::ffi::OsStr;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::Result;

/// What two sides took, as medians.
pub(crate) struct Figures {
    milliseconds: [f64; 2],
    /// Taken turn by turn, since the speed of a shared machine changes within a run.
    pub ratio: f64,
    pub mebibytes: Option<[f64; 2]>,
}

pub(crate) fn command(program: impl AsRef<OsStr>, args: &[&str]) -> Command {
    let mut command = Command::new(program);
    // Cargo sets this, and each program would search its folders for the C library.
    command.env_remove("LD_LIBRARY_PATH");
    command.args(args).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// The commands take turns, so that a busy moment slows both.
pub(crate) fn compare(runs: usize, mut commands: [Command; 2]) -> Result<Figures> {
    let (mut times, mut peaks) = ([vec![], vec![]], [vec![], vec![]]);
    for side in (0..2).cycle().take(2 * runs) {
        let (time, peak) = run(&mut commands[side])?;
        times[side].push(time);
        peaks[side].push(peak);
    }
    Ok(Figures { mebibytes: Some(peaks.map(median)), ..Figures::of(times) })
}

/// Its milliseconds, and its peak memory in MiB.
pub(crate) fn run(command: &mut Command) -> Result<(f64, f64)> {
    let start = Instant::now();
    let usage = command.spawn()?.wait4()?;
    if !usage.status.success() {
        return Err(format!("{command:?} failed: {}", usage.status).into());
    }
    Ok((
        start.elapsed().as_secs_f64() * 1000.0,
        f64::from(u32::try_from(usage.rusage.maxrss >> 10)?) / 1024.0,
    ))
}

fn median(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}

impl Figures {
    /// From the milliseconds of each side's turns.
    pub(crate) fn of(times: [Vec<f64>; 2]) -> Self {
        let ratios = times[0].iter().zip(&times[1]).map(|(this, other)| this / other).collect();
        Self { ratio: median(ratios), milliseconds: times.map(median), mebibytes: None }
    }

    /// Prints a row of the table, after the two cells in `label`.
    pub(crate) fn print(&self, label: &str) {
        let cells = |[this, other]: [f64; 2], unit, ratio: f64| {
            format!("{this:.1} and {other:.1} {unit} | {ratio:.3}")
        };
        let memory = self
            .mebibytes
            .map_or(" | ".to_owned(), |peaks| cells(peaks, "MiB", peaks[0] / peaks[1]));
        println!("| {label} | {} | {memory} |", cells(self.milliseconds, "ms", self.ratio));
    }
}
