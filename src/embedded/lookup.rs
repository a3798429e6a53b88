//! Finding an embedded schema at run time.

use super::kind::Kind;
use super::schema::Schema;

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

/// The schema of `kind` for an engine, in any case, and a server version, with or without its `v`.
///
/// A version uses the newest schemas of its major version that are not newer than itself, or else
/// the oldest. What a kind does not depend on is ignored.
///
/// ```
/// let stored = spec::schema_for("PostgreSQL", "15.4", spec::Kind::Stored).unwrap();
/// assert_eq!(stored.path(), "postgresql/v15.0/snapshot/stored.json");
/// for version in ["v9.6", "v15.banana"] {
///     assert!(spec::schema_for("PostgreSQL", version, spec::Kind::Stored).is_none());
/// }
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

/// The major and minor number of a version such as `v15.4.1` or `15`.
fn numbers(version: &str) -> Option<(u64, u64)> {
    let is_number = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let parts: Vec<_> = version.strip_prefix('v').unwrap_or(version).split('.').collect();
    if parts.len() > 3 || !parts.iter().all(|part| is_number(part)) {
        return None;
    }
    Some((
        parts[0].parse().ok()?,
        parts.get(1).map_or(0, |minor| minor.parse().unwrap_or(u64::MAX)),
    ))
}
