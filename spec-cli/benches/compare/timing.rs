//! Timing two commands against each other.

use std::ffi::OsStr;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::Result;

/// The best turn of each side. On a shared machine, noise only ever adds to a time.
pub(crate) struct Figures {
    pub milliseconds: [f64; 2],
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
pub(crate) fn compare(runs: usize, commands: [Command; 2]) -> Result<Figures> {
    compare_with_exit_codes(runs, commands, [0, 0])
}

/// Works like [`compare`], for commands that must end with these exit `codes`.
pub(crate) fn compare_with_exit_codes(
    runs: usize,
    mut commands: [Command; 2],
    codes: [i32; 2],
) -> Result<Figures> {
    let (mut times, mut peaks) = ([vec![], vec![]], [vec![], vec![]]);
    for side in (0..2).cycle().take(2 * runs) {
        let (time, peak) = run_to_exit_code(&mut commands[side], codes[side])?;
        times[side].push(time);
        peaks[side].push(peak);
    }
    Ok(Figures { milliseconds: times.map(least), mebibytes: Some(peaks.map(least)) })
}

/// Its milliseconds, and its peak memory in MiB.
pub(crate) fn run(command: &mut Command) -> Result<(f64, f64)> {
    run_to_exit_code(command, 0)
}

fn run_to_exit_code(command: &mut Command, code: i32) -> Result<(f64, f64)> {
    let start = Instant::now();
    let usage = command.spawn()?.wait4()?;
    if usage.status.code() != Some(code) {
        return Err(format!("{command:?} failed: {}", usage.status).into());
    }
    Ok((
        start.elapsed().as_secs_f64() * 1000.0,
        f64::from(u32::try_from(usage.rusage.maxrss >> 10)?) / 1024.0,
    ))
}

pub(crate) fn least(values: Vec<f64>) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

impl Figures {
    pub(crate) fn ratio(&self) -> f64 {
        self.milliseconds[0] / self.milliseconds[1]
    }

    /// Prints a row of the table, after the two cells in `label`.
    pub(crate) fn print(&self, label: &str) {
        let cells = |[this, other]: [f64; 2], unit| {
            format!("{this:.1} and {other:.1} {unit} | {:.3}", this / other)
        };
        let memory = self.mebibytes.map_or(" | ".to_owned(), |peaks| cells(peaks, "MiB"));
        println!("| {label} | {} | {memory} |", cells(self.milliseconds, "ms"));
    }
}
