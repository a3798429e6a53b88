//! The names that were released and have since been replaced.

use crate::{Input, Kind};

#[doc(hidden)]
impl Input {
    #[deprecated = "use `redacted`"]
    pub fn shown(&self, kind: Option<Kind>) -> String {
        self.redacted(kind)
    }
}
