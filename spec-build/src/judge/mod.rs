//! Verdicts from `jsonschema`: on a whole value, and on any part of the schema.

mod compile;
mod exact;
mod gate;
mod instance;

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use compile::Validator;
pub use gate::Gate;
use instance::Instance;
use jsonschema::PatternCache;
use serde_json::json;
use spec_document::{Document, Node};

use crate::error::{Error, ErrorKind, Result};
use crate::graph::keywords::Role;
use crate::graph::{Graph, Id};
use crate::pattern;
use crate::prepare::{self, Prepared, Settings};

/// Says whether a schema, or a part of it, accepts a value. It only ever says yes or no, which
/// takes time in step with the value times the schema.
///
/// ```
/// use spec_build::{Judge, Resolver};
///
/// let schema = serde_json::json!({"type": "integer", "maximum": 9});
/// let judge = Judge::new(Resolver::new().load_value(&schema)?, true)?;
/// let (document, _) = spec_document::Document::from_value(&10.into());
/// let ten = document.root().unwrap();
/// assert!(!judge.is_valid(ten));
/// assert_eq!(judge.unmet(judge.graph().root(), ten), ["maximum"]);
/// # Ok::<(), spec_build::Error>(())
/// ```
pub struct Judge {
    graph: Arc<Graph>,
    formats: bool,
    compiled_patterns: PatternCache,
    // A valid value needs only the first of these, so each is compiled on first use.
    whole: OnceLock<Validator>,
    parts: OnceLock<Validator>,
    keywords: Vec<OnceLock<Box<Validator>>>,
    patterns: Mutex<HashMap<String, Arc<Validator>>>,
}

impl Judge {
    /// Compiles the root of `graph`. Without `formats`, any string has any `format`.
    ///
    /// # Errors
    ///
    /// If a pattern cannot be used.
    pub fn new(graph: Graph, formats: bool) -> Result<Self, Error> {
        let judge = Self::lazy(Arc::new(graph), formats);
        let Err(cause) = judge.whole() else { return Ok(judge) };
        judge.refuse_unusable_patterns()?;
        let root = &judge.graph[judge.graph.root()];
        Err(root
            .problem(format!("the schema does not compile: {cause}"))
            .fail(ErrorKind::InvalidSchema))
    }

    pub(crate) fn lazy(graph: Arc<Graph>, formats: bool) -> Self {
        let keywords = graph.ids().map(|_| OnceLock::new()).collect();
        let (compiled_patterns, whole, parts, patterns) = Default::default();
        Self { graph, formats, compiled_patterns, whole, parts, keywords, patterns }
    }

    /// The schemas that it judges by.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Whether the root schema accepts `value`.
    pub fn is_valid(&self, value: Node<'_>) -> bool {
        self.whole().as_ref().is_ok_and(|validator| validator.is_valid(Instance::of(value)))
    }

    /// Whether the schema `id` accepts `value`.
    pub fn accepts(&self, id: Id, value: Node<'_>) -> bool {
        let parts = self.parts.get_or_init(|| self.compile(prepare::parts(self.settings())));
        self.graph[id].as_bool().unwrap_or_else(|| answers_yes(parts, &id.0.to_string(), value))
    }

    /// The keywords of the schema `id` that refuse `value`, among those that hold no schemas.
    pub fn unmet(&self, id: Id, value: Node<'_>) -> Vec<&str> {
        let compile = || Box::new(self.compile(prepare::keywords(self.settings(), id)));
        let assertions =
            self.graph[id].keywords.iter().filter(|keyword| keyword.role == Role::Assertion);
        let names = assertions.map(|keyword| &*keyword.name);
        names
            .filter(|name| !answers_yes(self.keywords[id.0].get_or_init(compile), name, value))
            .collect()
    }

    /// Whether a pattern of the schema matches `text`.
    pub fn matches(&self, pattern: &str, text: &str) -> bool {
        let (document, _) = Document::from_value(&text.into());
        let text = Instance::of(document.node(0));
        self.matcher(pattern).as_ref().as_ref().is_ok_and(|matcher| matcher.is_valid(text))
    }

    pub(crate) fn refuse_unusable_patterns(&self) -> Result<()> {
        pattern::refuse_unusable(&self.graph, |pattern| {
            self.matcher(pattern).as_ref().as_ref().err().cloned()
        })
    }

    fn whole(&self) -> &Validator {
        self.whole.get_or_init(|| self.compile(prepare::whole(self.settings())))
    }

    fn matcher(&self, written: &str) -> Arc<Validator> {
        let mut known = self.patterns.lock().unwrap_or_else(PoisonError::into_inner);
        let compile = || {
            let translated = pattern::translate(written)?;
            self.compile(Ok(Prepared::alone(
                self.graph[self.graph.root()].draft,
                json!({"pattern": translated}),
            )))
            .map_err(|_| pattern::beyond_the_engine(written).to_owned())
        };
        known.entry(written.to_owned()).or_insert_with(|| Arc::new(compile())).clone()
    }

    fn settings(&self) -> Settings<'_> {
        Settings { graph: &self.graph, formats: self.formats }
    }

    fn compile(&self, prepared: Result<Prepared, String>) -> Validator {
        compile::compile(
            prepared?,
            jsonschema::PatternSyntax::Engine,
            self.compiled_patterns.clone(),
        )
    }
}

/// Asks `validator`, which has a property for each question. Without one, nothing is blamed.
fn answers_yes(validator: &Validator, question: &str, value: Node<'_>) -> bool {
    validator
        .as_ref()
        .map_or(true, |validator| validator.is_valid(Instance::under(question, value)))
}

impl fmt::Debug for Judge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Judge").field("formats", &self.formats).finish_non_exhaustive()
    }
}
