//! One source file.

use std::path::Path;

use serde_json::Value;
use spec_document::{Cause, Document, Format, Node, Options, Remark, Yaml};

use crate::error::{ErrorKind, Problem, Result};

/// A file that has been read.
#[derive(Debug)]
pub(crate) struct File {
    /// What messages call it.
    pub name: String,
    pub document: Document<'static>,
    /// Whether it is a standard meta-schema, which is not ours to lint.
    pub standard: bool,
    /// Its repeated keys, of which the last counts.
    pub warnings: Vec<Problem>,
}

impl File {
    /// Reads `bytes` in the format that `name` stands for.
    pub(crate) fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        let format = Format::of_path(Path::new(name));
        let options = Options { format, yaml: Yaml::Plain, last_key_wins: true, secrets: None };
        let (document, remarks) = Document::read(bytes, options);
        Self::new(name, document.into_owned(), &remarks)
    }

    pub(crate) fn of_value(name: &str, value: &Value) -> Result<Self> {
        let (document, remarks) = Document::from_value(value);
        Self::new(name, document, &remarks)
    }

    fn new(name: &str, document: Document<'static>, remarks: &[Remark]) -> Result<Self> {
        let mut warnings = Vec::new();
        for remark in remarks {
            let span = remark.at.span.filter(|_| document.text().is_some());
            let position = span.map(|span| document.position(span.start));
            let problem = |message| Problem::in_file(name, message).at(position);
            if remark.cause != Cause::RepeatedKey || document.root().is_none() {
                return Err(
                    problem(cause(remark, document.format())).fail(ErrorKind::InvalidSchema)
                );
            }
            warnings.push(problem(format!("{}; the last one counts", remark.message)));
        }
        Ok(Self { name: name.to_owned(), document, standard: false, warnings })
    }

    pub(crate) fn root(&self) -> Node<'_> {
        self.document.root().unwrap_or_else(|| self.document.node(0))
    }

    pub(crate) fn problem(&self, at: Node<'_>, message: impl Into<String>) -> Problem {
        Problem::in_file(&self.name, message).about(at)
    }
}

fn cause(remark: &Remark, format: Option<Format>) -> String {
    let is_syntax = matches!(remark.cause, Cause::Syntax | Cause::OtherFormat(_) | Cause::Empty);
    let is_json = matches!(format, Some(Format::Json | Format::Jsonc));
    let start = if is_syntax && is_json { "invalid JSON: " } else { "" };
    match &remark.help {
        Some(help) => format!("{start}{}; {help}", remark.message),
        None => format!("{start}{}", remark.message),
    }
}
