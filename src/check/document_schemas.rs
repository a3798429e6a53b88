//! [`DocumentSchemas`]: checks each document of a file against a schema of its own.

use std::ptr;

use spec_document::{Document, Span};

use super::advisor::NoAdvice;
use super::analysis::{Analysis, Parsed, Policy};
use super::capped_findings::CappedFindings;
use super::custom_schema::CustomSchema;
use super::explain::explain_refusal;
use super::report::Report;
use super::secrets;

/// A schema for each document, and at least one. The last also stands for any further documents.
#[derive(Clone, Copy)]
pub(crate) struct DocumentSchemas<'s>(pub &'s [&'s CustomSchema]);

impl<'s> DocumentSchemas<'s> {
    pub(crate) fn check(self, parsed: Parsed<'_>) -> Analysis<'_> {
        let validators = || {
            let further = self.0.last().into_iter().cycle();
            self.0.iter().chain(further).map(|schema| schema.validator())
        };
        Analysis::new(parsed, Policy::default()).check_structure(
            || Some(self.0[0].validator()),
            |document| {
                let pairs = document.roots().zip(validators());
                let refused: Vec<_> = pairs
                    .filter(|&(root, validator)| !validator.is_valid(root))
                    .map(|(root, validator)| (root.id(), validator))
                    .collect();
                if refused.is_empty() {
                    return Vec::new();
                }
                // The secrets must be known before any message quotes a value.
                document.hide(self.secrets_of(document));
                let errors = refused.into_iter().flat_map(|(root, validator)| {
                    explain_refusal(validator, &NoAdvice, document.node(root))
                });
                errors.collect::<CappedFindings>().into_vec()
            },
        )
    }

    pub(crate) fn report(self, analysis: Analysis<'_>) -> Report {
        self.with_secrets_hidden(analysis).report()
    }

    pub(super) fn with_secrets_hidden(self, mut analysis: Analysis<'_>) -> Analysis<'_> {
        if !analysis.findings().is_empty() {
            let mut spans = self.secrets_of(&analysis.document);
            if self.0.iter().any(|schema| schema.has_secrets) {
                spans.extend(secrets::of_unknown_keys(&analysis.document, analysis.findings()));
            }
            analysis.document.hide(spans);
        }
        analysis
    }

    /// Returns what any of the schemas takes for a secret, in any of the documents.
    fn secrets_of(self, document: &Document<'_>) -> Vec<Span> {
        let mut spans = Vec::new();
        for schema in self.distinct() {
            spans.extend(secrets::by_plain_name(schema.validator(), document));
            if schema.has_secrets {
                spans.extend(secrets::by_schema(schema.validator(), document));
            }
        }
        spans
    }

    fn distinct(self) -> Vec<&'s CustomSchema> {
        let mut schemas = self.0.to_vec();
        schemas.sort_unstable_by_key(|&schema| ptr::from_ref(schema));
        schemas.dedup_by_key(|schema| ptr::from_ref(*schema));
        schemas
    }
}
