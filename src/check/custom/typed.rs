//! Files of a schema of the user's own, as generated types.

use serde::Serialize;
use serde::de::DeserializeOwned;
use spec_document::edit::AsGiven;
use spec_document::{Format, Node, Number, Options};

use super::schema::CustomSchema;
use crate::check::finding::Finding;
use crate::check::reading::Reading;
use crate::check::report::Report;
use crate::check::writing;
use crate::code;

impl CustomSchema {
    pub(crate) fn parse<T: DeserializeOwned>(
        &self,
        bytes: &[u8],
        format: Option<Format>,
    ) -> Result<T, Report> {
        let mut reading =
            self.check(Reading::of_bytes(bytes, Options { format, ..Options::default() }));
        let is_valid = !reading.findings.iter().any(Finding::is_error);
        let Some(root) = reading.document.root().filter(|_| is_valid) else {
            return Err(reading.report());
        };
        let finding = if let Some(second) = reading.document.roots().nth(1) {
            Finding::new(
                &code::SYNTAX,
                second,
                "a second document cannot be read into the same value",
            )
        } else if let Some(huge) = root.descendants().find(|&node| is_rounded(node)) {
            too_large(huge)
        } else if let Ok(file) = T::deserialize(root) {
            return Ok(file);
        } else {
            // The cause could quote a secret.
            let unfit = || {
                Finding::new(
                    &code::WRONG_TYPE,
                    root,
                    "a value does not fit the Rust type of its schema",
                )
            };
            root.descendants().find(|&node| is_beyond_64_bits(node)).map_or_else(unfit, too_large)
        };
        reading.findings.push(finding);
        self.hide_secrets(&mut reading);
        Err(reading.report())
    }

    pub(crate) fn update(&self, bytes: &[u8], file: &impl Serialize) -> Result<String, Report> {
        match writing::update(Reading::of_bytes(bytes, Options::default()), file, &AsGiven) {
            Ok(edits) => Ok(writing::edited_text(bytes, &edits)),
            Err(mut reading) => {
                self.hide_secrets(&mut reading);
                Err(reading.report())
            }
        }
    }
}

/// Whether `node` is an integer whose digits a float would change.
fn is_rounded(node: Node<'_>) -> bool {
    matches!(node.as_number(), Some(Number::Huge(float)) if node.integer_digits() != Some(format!("{float:.0}")))
}

fn is_beyond_64_bits(node: Node<'_>) -> bool {
    node.integer_digits()
        .is_some_and(|digits| digits.parse::<i64>().is_err() && digits.parse::<u64>().is_err())
}

fn too_large(node: Node<'_>) -> Finding {
    Finding::new(
        &code::OUT_OF_RANGE,
        node,
        "this integer is beyond the 64 bits that can be read into a Rust type",
    )
}
