//! Why a type has no schema.

use std::fmt;
use std::path::Path;

pub(super) type Result<T> = std::result::Result<T, Error>;

/// Why a type has no schema. It displays as `file:line:column: cause`.
#[derive(Clone, Debug)]
pub struct Error {
    message: String,
    /// Whether the program is right, and only we cannot work the type out.
    pub(super) is_unsupported: bool,
}

impl Error {
    pub(super) fn in_file(file: &Path, cause: impl fmt::Display) -> Self {
        Self { message: format!("{}: {cause}", file.display()), is_unsupported: false }
    }

    pub(super) fn at(file: &Path, text: &str, offset: u32, cause: impl fmt::Display) -> Self {
        let before = &text[..text.floor_char_boundary(offset as usize)];
        let (line, column) = (
            before.matches('\n').count() + 1,
            before.chars().rev().take_while(|&c| c != '\n').count() + 1,
        );
        Self {
            message: format!("{}:{line}:{column}: {cause}", file.display()),
            is_unsupported: false,
        }
    }

    pub(super) fn unsupported(self) -> Self {
        Self { is_unsupported: true, ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
