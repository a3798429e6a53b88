//! Infers a schema from samples. Each is added to a summary and then dropped.

mod definitions;
mod emit;
mod maps;
mod strings;
mod summary;
mod tags;

use spec_document::{Json, Node};

use strings::Formats;
use summary::Summary;

/// Learns a schema that accepts every sample that it is shown.
///
/// ```
/// use spec_document::{Document, Options};
///
/// let mut inference = spec_infer::Inference::new();
/// for sample in [r#"{"id": 1, "note": "a"}"#, r#"{"id": 2}"#] {
///     let (document, _) = Document::read(sample.as_bytes(), Options::default());
///     inference.add(document.root().unwrap());
/// }
/// assert_eq!(inference.schema().unwrap().get("required").unwrap().to_string(), r#"["id"]"#);
/// ```
#[derive(Default)]
pub struct Inference {
    summary: Summary,
    formats: Formats,
}

impl Inference {
    /// Creates an inference that has seen no samples.
    pub fn new() -> Self {
        Self::default()
    }

    /// Learns from one more sample.
    pub fn add(&mut self, sample: Node<'_>) {
        self.summary.add(sample, summary::Context::top(&self.formats));
    }

    /// Returns the schema, or `None` if there have been no samples.
    pub fn schema(self) -> Option<Json> {
        (self.summary.count > 0).then(|| emit::of(self.summary))
    }
}

// The output leaves out the summary, which holds words from the samples.
impl std::fmt::Debug for Inference {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Inference").finish_non_exhaustive()
    }
}
