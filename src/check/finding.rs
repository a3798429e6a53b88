//! What the stages find, as plain data. Only `report` knows lines, columns and colours.

use spec_document::words::did_you_mean;
use spec_document::{Cause, Node, Remark, Spot};

use super::suggestion::{Applicability, Suggestion};
use crate::code::{self, Code, Severity};

/// The name of a setting, and a value for it.
pub(crate) type Setting = (&'static str, &'static str);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    pub code: &'static Code,
    pub at: Spot,
    pub message: String,
    pub help: Option<String>,
    pub note: Option<String>,
    /// Other places in the same document, each with what it has to do with this one.
    pub related: Vec<(Spot, String)>,
    /// Its JSON Pointer, if not that of its node.
    pub pointer: Option<String>,
    /// The setting that its help speaks of.
    pub setting: Option<Setting>,
    /// What its help asks for.
    pub fix: Option<Box<Suggestion>>,
    /// How many more with this code were found but not kept.
    pub omitted: usize,
}

impl Finding {
    pub(crate) fn new(
        code: &'static Code,
        at: impl Into<Spot>,
        message: impl Into<String>,
    ) -> Self {
        Self {
            code,
            at: at.into(),
            message: message.into(),
            help: None,
            note: None,
            related: Vec::new(),
            pointer: None,
            setting: None,
            fix: None,
            omitted: 0,
        }
    }

    /// A finding about the file as a whole.
    pub(crate) fn unplaced(code: &'static Code, message: impl Into<String>) -> Self {
        Self::new(code, Spot::default(), message)
    }

    /// A fix goes with the help that it belongs to.
    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), fix: None, ..self }
    }

    pub(crate) fn maybe_help(self, help: Option<String>) -> Self {
        match help {
            Some(help) => self.help(help),
            None => self,
        }
    }

    pub(crate) fn fix(self, suggestion: impl Into<Option<Suggestion>>) -> Self {
        Self { fix: suggestion.into().map(Box::new), ..self }
    }

    /// Asks whether the key or scalar `node` was to be `word`, and offers to write that.
    pub(crate) fn suggest(self, node: Node<'_>, word: &str, applicability: Applicability) -> Self {
        self.help(did_you_mean(word)).fix(Suggestion::set_text(node, word, applicability))
    }

    /// A guess at which of the user's own names `node` stands for is never safe.
    pub(crate) fn guess(self, node: Node<'_>, name: Option<&str>) -> Self {
        match name {
            Some(name) => self.suggest(node, name, Applicability::Unsafe),
            None => self,
        }
    }

    pub(crate) fn note(self, note: impl Into<String>) -> Self {
        Self { note: Some(note.into()), ..self }
    }

    pub(crate) fn maybe_note(self, note: Option<String>) -> Self {
        Self { note: note.or(self.note), ..self }
    }

    pub(crate) fn setting(self, name: &'static str, value: &'static str) -> Self {
        Self { setting: Some((name, value)), ..self }
    }

    pub(crate) fn related(mut self, at: impl Into<Spot>, label: impl Into<String>) -> Self {
        self.related.push((at.into(), label.into()));
        self
    }

    pub(crate) fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}

impl From<Remark> for Finding {
    fn from(remark: Remark) -> Self {
        let code = match remark.cause {
            Cause::Encoding => &code::ENCODING,
            Cause::Limit => &code::LIMIT_EXCEEDED,
            Cause::Syntax | Cause::Indentation | Cause::OtherFormat(_) => &code::SYNTAX,
            Cause::Empty => &code::EMPTY_FILE,
            Cause::SecondDocument => &code::SECOND_DOCUMENT,
            Cause::RepeatedKey => &code::DUPLICATE_KEY,
            Cause::Tag => &code::UNKNOWN_TAG,
            Cause::NotFinite => &code::NON_FINITE_NUMBER,
        };
        let mut finding = Self::new(code, remark.at, remark.message).maybe_help(remark.help);
        finding.omitted = remark.omitted;
        finding.related.extend(remark.related.map(|(spot, label)| (spot, label.to_owned())));
        match remark.cause {
            Cause::OtherFormat(format) => finding.setting("format", format.as_str()),
            _ => finding,
        }
    }
}
