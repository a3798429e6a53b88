//! Why a type has no schema.

use std::fmt;
use std::path::Path;

pub(super) type Result<T> = std::result::Result<T, Error>;

/// Why a type has no schema. It displays as `file:line:column: cause`.
#[derive(Clone, Debug)]
pub struct Error {
    message: String,
    pub(super) kind: ErrorKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ErrorKind {
    /// The program is wrong or incomplete.
    Invalid,
    Limit,
    /// The program is right, and only we cannot work the type out.
    Unsupported,
    /// The type depends on an assignability that we cannot decide for certain.
    Undecided,
}

impl Error {
    pub(super) fn in_file(file: &Path, cause: impl fmt::Display) -> Self {
        Self { message: format!("{}: {cause}", file.display()), kind: ErrorKind::Invalid }
    }

    pub(super) fn at(file: &Path, text: &str, offset: u32, cause: impl fmt::Display) -> Self {
        let before = &text[..text.floor_char_boundary(offset as usize)];
        let (line, column) = (
            before.matches('\n').count() + 1,
            before.chars().rev().take_while(|&c| c != '\n').count() + 1,
        );
        Self {
            message: format!("{}:{line}:{column}: {cause}", file.display()),
            kind: ErrorKind::Invalid,
        }
    }

    pub(super) fn unsupported(self) -> Self {
        Self { kind: ErrorKind::Unsupported, ..self }
    }

    pub(super) fn undecided(self) -> Self {
        Self { kind: ErrorKind::Undecided, ..self }
    }

    pub(super) fn limit(self) -> Self {
        Self { kind: ErrorKind::Limit, ..self }
    }
}

/// Turns each error but that of a limit into `None`.
pub(super) fn if_known<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind == ErrorKind::Limit => Err(error),
        result => Ok(result.ok()),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Works like [`Iterator::any`], with a test that can fail.
pub(super) fn try_any<T>(
    items: impl IntoIterator<Item = T>,
    test: impl FnMut(T) -> Result<bool>,
) -> Result<bool> {
    items.into_iter().map(test).find(|result| !matches!(result, Ok(false))).unwrap_or(Ok(false))
}
