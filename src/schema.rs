//! The embedded schemas, and ways to find one.

use std::fmt;
use std::marker::PhantomData;

use once_cell::sync::OnceCell;
use serde_json::Value;

use crate::{Kind, embedded};

/// A self-contained JSON Schema of draft 7, compiled into the program.
///
/// `T` is the type of the files that it describes. The look-ups, such as [`schemas`], return it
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
    #[cfg(feature = "validate")]
    checker: OnceCell<crate::structure::Checker>,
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
        Self {
            path,
            id,
            kind,
            engine,
            version,
            text,
            value: OnceCell::new(),
            #[cfg(feature = "validate")]
            checker: OnceCell::new(),
        }
    }

    fn value(&self) -> &Value {
        self.value.get_or_init(|| embedded::parse(self.text))
    }

    #[cfg(feature = "validate")]
    pub(crate) fn checker(&'static self) -> &'static crate::structure::Checker {
        self.checker.get_or_init(|| {
            crate::structure::Checker::new(std::borrow::Cow::Borrowed(self.value()))
        })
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

/// Every embedded schema: the manifest's, then those of each engine.
pub fn schemas() -> &'static [Schema] {
    &crate::SCHEMAS
}

/// The schema with this [path](Schema::path).
pub fn schema_by_path(path: &str) -> Option<&'static Schema> {
    schemas().iter().find(|schema| schema.path() == path)
}

/// The schema with this [`$id`](Schema::id).
pub fn schema_by_id(id: &str) -> Option<&'static Schema> {
    schemas().iter().find(|schema| schema.id() == id)
}

/// The schema of `kind` for an engine, in any case, and a server version.
///
/// A version uses the newest schemas of its major version that are not newer than itself, or else
/// the oldest. What a kind does not depend on is ignored.
///
/// ```
/// let stored = spec::schema_for("PostgreSQL", "v15.4", spec::Kind::Stored).unwrap();
/// assert_eq!(stored.path(), "postgresql/v15.0/snapshot/stored.json");
/// assert!(spec::schema_for("PostgreSQL", "v9.6", spec::Kind::Stored).is_none());
/// ```
pub fn schema_for(engine: &str, version: &str, kind: Kind) -> Option<&'static Schema> {
    let of_engine =
        |schema: &&Schema| schema.engine().is_none_or(|name| name.eq_ignore_ascii_case(engine));
    let candidates = schemas().iter().filter(|schema| schema.kind() == kind).filter(of_engine);
    if let Some(exact) =
        candidates.clone().find(|schema| schema.version().is_none_or(|own| own == version))
    {
        return Some(exact);
    }
    let (major, minor) = numbers(version)?;
    let ranked = candidates.filter_map(|schema| {
        let (own_major, own_minor) = numbers(schema.version()?)?;
        (own_major == major).then_some(((own_minor > minor, own_minor.abs_diff(minor)), schema))
    });
    ranked.min_by_key(|&(rank, _)| rank).map(|(_, schema)| schema)
}

/// The major and minor number of a version such as `v15.4.1`.
fn numbers(version: &str) -> Option<(u64, u64)> {
    let mut parts = version.strip_prefix('v')?.split('.');
    Some((
        parts.next()?.parse().ok()?,
        parts.next().map_or(0, |minor| minor.parse().unwrap_or(u64::MAX)),
    ))
}
