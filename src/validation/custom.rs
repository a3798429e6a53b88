//! The same diagnostics for any JSON Schema.

use std::borrow::Cow;
use std::fmt;

use serde_json::Value;

use super::{Validation, add_errors};
use crate::Report;
use crate::document::Document;
use crate::structure::Checker;

/// A JSON Schema of your own, of draft 4 to 2020-12 by its `$schema`. Formats are checked.
///
/// ```
/// let schema = spec::CustomSchema::new(&serde_json::json!({"enum": ["north", "south"]}))?;
/// assert_eq!(schema.validate("nroth").diagnostics()[0].help(), Some("did you mean `north`?"));
/// # Ok::<(), spec::Report>(())
/// ```
pub struct CustomSchema(Checker);

impl CustomSchema {
    /// Compiles `schema`, which must stand alone: `bfloo-spec-build` resolves one that does not.
    ///
    /// # Errors
    ///
    /// If it is not a valid schema, or refers to something that it does not hold.
    pub fn new(schema: &Value) -> Result<Self, Report> {
        // Reading it as a document holds it to the limit on nesting.
        let (document, mut findings) = Document::from_value(schema);
        if findings.is_empty() {
            let checker = Checker::new(Cow::Owned(schema.clone()));
            let Some(fault) = checker.fault() else { return Ok(Self(checker)) };
            findings.push(fault);
        }
        Err(Report::new(&document, None, findings))
    }

    /// Checks YAML or JSON, as text or bytes.
    pub fn validate(&self, text: impl AsRef<[u8]>) -> Report {
        let mut validation = Validation::read(text.as_ref());
        let errors = validation.document.root().map(|root| self.0.check(root));
        add_errors(&mut validation.findings, errors.unwrap_or_default());
        validation.report()
    }
}

impl fmt::Debug for CustomSchema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CustomSchema").finish_non_exhaustive()
    }
}
