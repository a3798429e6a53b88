//! An embedded schema.

use std::fmt;
use std::marker::PhantomData;

use once_cell::sync::OnceCell;
use serde_json::Value;

use super::files;
use super::kind::Kind;

/// A self-contained JSON Schema of draft 7, compiled into the program.
///
/// `T` is the type of the files that it describes. The look-ups, such as [`schemas`](crate::schemas), return it
/// untyped.
pub struct Schema<T = Value> {
    pub(crate) entry: &'static Entry,
    file: PhantomData<fn() -> T>,
}

/// What the typed and the untyped [`Schema`] of one file share.
pub(crate) struct Entry {
    pub path: &'static str,
    id: &'static str,
    pub kind: Kind,
    pub engine: Option<&'static str>,
    pub version: Option<&'static str>,
    pub text: &'static str,
    value: OnceCell<Value>,
}

impl Entry {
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

    fn value(&self) -> &Value {
        self.value.get_or_init(|| files::parse(self.text))
    }
}

impl<T> Schema<T> {
    pub(crate) const fn new(entry: &'static Entry) -> Self {
        Self { entry, file: PhantomData }
    }

    /// The schema as JSON text. This costs nothing.
    pub fn as_str(&self) -> &'static str {
        self.entry.text
    }

    /// The schema as a value, parsed on first use.
    pub fn as_value(&self) -> &'static Value {
        self.entry.value()
    }

    /// Its `$id`: the base URL of the build, `/`, and its path.
    pub fn id(&self) -> &'static str {
        self.entry.id
    }

    /// Its path in the output tree, such as `postgresql/v15.0/snapshot/working.json`.
    pub fn path(&self) -> &'static str {
        self.entry.path
    }

    /// The kind of file that it describes.
    pub fn kind(&self) -> Kind {
        self.entry.kind
    }

    /// Its engine, such as `PostgreSQL`; `None` for the manifest, which all engines share.
    pub fn engine(&self) -> Option<&'static str> {
        self.entry.engine
    }

    /// Its engine's version, such as `v15.0`; `None` for the manifest and the configuration.
    pub fn version(&self) -> Option<&'static str> {
        self.entry.version
    }
}

impl<T> fmt::Debug for Schema<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Schema").field(&self.path()).finish()
    }
}

/// The type of a whole file, such as `Working` or `Manifest`.
pub trait Root: serde::Serialize + serde::de::DeserializeOwned + 'static {
    /// The schema that it stands for.
    fn schema() -> &'static Schema<Self>;
}
