//! Standard output and standard error. Colour is used only on a terminal, and a closed pipe is no
//! error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use spec::Report;

pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const RED: Style = AnsiColor::BrightRed.on_default().bold();
pub(crate) const YELLOW: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const GREEN: Style = AnsiColor::BrightGreen.on_default().bold();

/// An exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Status(pub u8);

impl Status {
    pub(crate) const SUCCESS: Self = Self(0);
    pub(crate) const INVALID: Self = Self(1);
    /// A wrong call, or an argument that cannot be read.
    pub(crate) const USAGE: Self = Self(2);
}

impl From<Status> for std::process::ExitCode {
    fn from(status: Status) -> Self {
        status.0.into()
    }
}

pub(crate) struct Console {
    out: BufWriter<AutoStream<io::Stdout>>,
    colored: bool,
    /// The first failure to write. Work goes on, so that the exit code still tells whether the
    /// files are valid.
    failure: Option<io::Error>,
}

impl Console {
    pub(crate) fn new() -> Self {
        let colored = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        // Styles are left out when they are not wanted, so nothing needs to be stripped.
        let choice = if colored { ColorChoice::Always } else { ColorChoice::AlwaysAnsi };
        Self { out: BufWriter::new(AutoStream::new(io::stdout(), choice)), colored, failure: None }
    }

    pub(crate) fn print(&mut self, text: impl Display) {
        if self.failure.is_none() {
            self.failure = write!(self.out, "{text}").err();
        }
    }

    pub(crate) fn bytes(&mut self, bytes: &[u8]) {
        if self.failure.is_none() {
            self.failure = self.out.write_all(bytes).err();
        }
    }

    pub(crate) fn line(&mut self, text: impl Display) {
        self.print(format_args!("{text}\n"));
    }

    pub(crate) fn report(&mut self, report: &Report) {
        if self.colored { self.print(report.colored()) } else { self.print(report) }
    }

    /// Returns `text` in `style`, if standard output takes colour.
    pub(crate) fn styled(&self, style: Style, text: impl Display) -> String {
        if self.colored { format!("{style}{text}{style:#}") } else { text.to_string() }
    }

    /// Returns whether the reader has closed standard output.
    pub(crate) fn is_closed(&self) -> bool {
        self.failure.is_some()
    }

    pub(crate) fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = self.out.flush().err();
        }
    }

    /// Writes to standard error, after what standard output has so far.
    pub(crate) fn eprint(&mut self, text: impl Display) {
        self.flush();
        // If standard error fails too, there is nowhere left to report it.
        _ = anstream::stderr().write_all(text.to_string().as_bytes());
    }

    pub(crate) fn error(&mut self, message: impl Display) {
        self.eprint(format_args!("{RED}error{RED:#}: {message}\n"));
    }

    pub(crate) fn warning(&mut self, message: impl Display) {
        self.eprint(format_args!("{YELLOW}warning{YELLOW:#}: {message}\n"));
    }

    pub(crate) fn note(&mut self, message: impl Display) {
        self.eprint(format_args!("note: {message}\n"));
    }

    /// Returns `status`, unless output was lost for another reason than a closed pipe.
    pub(crate) fn finish(mut self, status: Status) -> Status {
        self.flush();
        match self.failure.as_ref().filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
            Some(error) => {
                self.error(format!("cannot write to standard output: {error}"));
                status.max(Status::USAGE)
            }
            None => status,
        }
    }
}
