//! [`EmbeddedSchema`]: one compiled schema.

use once_cell::sync::OnceCell;
use serde_json::Value;

use super::{Kind, files};

/// A compiled schema with its place in the registry. The typed and the untyped
/// [`Schema`](crate::Schema) of one kind of file share it.
pub(crate) struct EmbeddedSchema {
    pub path: &'static str,
    pub id: &'static str,
    pub kind: Kind,
    pub engine: Option<&'static str>,
    pub version: Option<&'static str>,
    pub text: &'static str,
    value: OnceCell<Value>,
}

impl EmbeddedSchema {
    pub(crate) const fn new(
        path: &'static str,
        id: &'static str,
        kind: Kind,
        engine: Option<&'static str>,
        version: Option<&'static str>,
        text: &'static str,
    ) -> Self {
        Self { path, id, kind, engine, version, text, value: OnceCell::new() }
    }

    pub(crate) fn value(&self) -> &Value {
        self.value.get_or_init(|| files::parse(self.text))
    }
}

impl PartialEq for EmbeddedSchema {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path
    }
}
