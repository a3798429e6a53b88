//! Looks the embedded schemas up by engine, version and kind.

use super::{EmbeddedSchema, Kind};

/// A version of an engine, such as `v15.4.1` or `15`. The patch number never picks a schema.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Version {
    major: u64,
    minor: u64,
}

impl Version {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let is_number =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let parts: Vec<_> = text.strip_prefix('v').unwrap_or(text).split('.').collect();
        if parts.len() > 3 || !parts.iter().all(|part| is_number(part)) {
            return None;
        }
        let minor = parts.get(1).map_or(0, |minor| minor.parse().unwrap_or(u64::MAX));
        Some(Self { major: parts[0].parse().ok()?, minor })
    }
}

/// Returns every schema, in the order of the registry.
pub(crate) fn all() -> impl Iterator<Item = &'static EmbeddedSchema> + Clone {
    crate::EMBEDDED_SCHEMAS.iter().copied()
}

/// Returns the schemas of `kind`.
pub(crate) fn of_kind(kind: Kind) -> impl Iterator<Item = &'static EmbeddedSchema> + Clone {
    all().filter(move |schema| schema.kind == kind)
}

/// Returns the schemas of `kind` for `engine`, in any letter case. All engines share the manifest's.
pub(crate) fn of_engine(
    engine: &str,
    kind: Kind,
) -> impl Iterator<Item = &'static EmbeddedSchema> + Clone {
    of_kind(kind)
        .filter(move |schema| schema.engine.is_none_or(|own| own.eq_ignore_ascii_case(engine)))
}

/// Returns the schema that serves `version` of `engine`, as [`schema_for`](crate::schema_for)
/// describes.
pub(crate) fn find(engine: &str, version: &str, kind: Kind) -> Option<&'static EmbeddedSchema> {
    let candidates = of_engine(engine, kind);
    if let Some(exact) =
        candidates.clone().find(|schema| schema.version.is_none_or(|own| own == version))
    {
        return Some(exact);
    }
    let wanted = Version::parse(version)?;
    let ranked = candidates.filter_map(|schema| {
        let own = Version::parse(schema.version?).filter(|own| own.major == wanted.major)?;
        Some(((own > wanted, own.minor.abs_diff(wanted.minor)), schema))
    });
    ranked.min_by_key(|&(rank, _)| rank).map(|(_, schema)| schema)
}
