//! The toolkit for any JSON Schema, through its public API.

#![cfg(test)]

mod agreement;
#[path = "../../../tests/support/folder.rs"]
mod folder;
mod lints;
mod resolve;
mod types;

use folder::Folder;
use spec_schema::{Error, Resolved, Resolver};

const DRAFT_7: &str = "http://json-schema.org/draft-07/schema#";

impl Folder {
    fn resolve(&self) -> Result<Resolved, Error> {
        Resolver::new()
            .map("https://vendor.example/", self.path("vendor"))
            .resolve(self.path("root.json"))
    }
}
