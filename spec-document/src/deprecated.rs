//! The names that were released and have since been replaced.

use std::borrow::Cow;

#[cfg(feature = "yaml")]
use crate::edit::{self, Edit, Layout};
use crate::{Document, Items, Location, Node, Number, Options, ParseError, Secrets, Span};

#[doc(hidden)]
#[deprecated = "use `ParseError`"]
pub type Remark = ParseError;

#[doc(hidden)]
#[deprecated = "use `Location`"]
pub type Spot = Location;

#[doc(hidden)]
#[deprecated = "use `MAX_FILE_SIZE`"]
pub const SIZE_LIMIT: usize = crate::MAX_FILE_SIZE;

#[doc(hidden)]
#[deprecated = "use `MAX_DEPTH`"]
pub const DEPTH_LIMIT: usize = crate::MAX_DEPTH;

#[doc(hidden)]
#[deprecated = "use `MAX_FINDINGS`"]
pub const FINDING_LIMIT: usize = crate::MAX_FINDINGS;

#[cfg(feature = "yaml")]
#[doc(hidden)]
#[deprecated = "use `format`"]
pub fn tidy(document: &Document<'_>, layout: &dyn Layout) -> Option<Vec<Edit>> {
    edit::format(document, layout)
}

#[doc(hidden)]
#[deprecated = "use `normalize_word`"]
pub fn letters(word: &str) -> String {
    crate::words::normalize_word(word)
}

#[doc(hidden)]
impl Document<'_> {
    #[deprecated = "use `source_roots`"]
    pub fn written(&self) -> Items<'_> {
        self.source_roots()
    }

    #[deprecated = "use `reparse`"]
    pub fn read_as(self, repaired: &str, options: Options) -> (Self, Vec<ParseError>) {
        self.reparse(repaired, options)
    }
}

#[doc(hidden)]
impl<'d> Node<'d> {
    #[deprecated = "use `as_i64`"]
    pub fn as_whole(self) -> Option<i64> {
        self.as_i64()
    }

    #[deprecated = "use `redacted`"]
    pub fn shown(self) -> Cow<'d, str> {
        self.redacted()
    }
}

#[doc(hidden)]
impl Number {
    #[deprecated = "use `as_i64`"]
    pub fn as_whole(self) -> Option<i64> {
        self.as_i64()
    }
}

#[doc(hidden)]
impl Secrets {
    #[deprecated = "use `overlap`"]
    pub fn touch(&self, span: Span) -> bool {
        self.overlap(span)
    }
}
