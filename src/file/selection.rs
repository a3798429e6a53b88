//! [`select`]: the one function that decides a file's kind, engine and version.
//!
//! | What | The first of these that says so decides |
//! | --- | --- |
//! | Kind | The request, the project, the modeline, the file's path and keys |
//! | Engine | The project, the modeline, the engine that has the file's version or the requested one, PostgreSQL |
//! | Version | The manifest, the file's `engine-version`, the modeline, the request, the oldest version |
//!
//! Whether a file fits a schema decides nothing, since it may fit several and each gives it another
//! hash.

use std::path::Path;

use spec_document::words::{normalize_word, quote, quoted_list};
use spec_document::{Document, Location, Node, Span};

use super::declaration::{Declaration, Recorded};
use super::kind_detection;
use super::target::Target;
use crate::check::{Finding, modeline};
use crate::embedded::registry::{self, Version};
use crate::embedded::{EmbeddedSchema, Kind};
use crate::{code, engine};

pub(super) const VERSION_KEY: &str = "engine-version";

/// What the caller says about a file, as with `--kind` and `--engine-version`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Request<'a> {
    pub kind: Option<Kind>,
    /// A version such as `v15.0`, which may have an engine and `:` before it.
    pub version: Option<&'a str>,
}

pub(crate) enum Selection {
    Target(Target),
    /// Nothing tells the file's kind.
    UnknownKind,
    /// The kind is known, but no schema can be used.
    Refused(Kind, Refusal),
}

pub(crate) enum Refusal {
    /// There are no schemas for the file's engine or version.
    Unsupported(Box<Finding>),
    /// The file, its project and the request do not say the same, or the request is wrong.
    Conflict(Box<Finding>),
}

/// Returns what to validate the file at `path` as. `declared` is what its project says about it.
pub(crate) fn select(
    path: &Path,
    document: &Document<'_>,
    declared: Option<&Declaration>,
    request: Request<'_>,
) -> Selection {
    let kind = request.kind.or(declared.map(|declared| declared.kind));
    let Some(kind) = kind.or_else(|| kind_detection::likely(path, document)) else {
        return Selection::UnknownKind;
    };
    let modeline = document
        .text()
        .and_then(modeline::schema_location)
        .and_then(kind_detection::embedded_schema);
    let evidence = Evidence {
        kind,
        declared,
        stated: stated_version(document),
        modeline: modeline.filter(|schema| schema.kind == kind),
    };
    match evidence.target(request.version) {
        Ok(target) => Selection::Target(target),
        Err(refusal) => Selection::Refused(kind, refusal),
    }
}

/// Works like [`select`] for a file of `kind` that says nothing about itself, such as a new one.
pub(crate) fn select_without_file(
    kind: Kind,
    declared: Option<&Declaration>,
    version: Option<&str>,
) -> Result<Target, Refusal> {
    Evidence { kind, declared, stated: None, modeline: None }.target(version)
}

impl Refusal {
    fn unsupported(finding: Finding) -> Self {
        Self::Unsupported(Box::new(finding))
    }

    fn conflict(finding: Finding) -> Self {
        Self::Conflict(Box::new(finding))
    }

    pub(crate) fn into_finding(self) -> Finding {
        let (Self::Unsupported(finding) | Self::Conflict(finding)) = self;
        *finding
    }
}

/// What is known about a file, apart from the requested version.
struct Evidence<'a> {
    kind: Kind,
    declared: Option<&'a Declaration>,
    stated: Option<StatedVersion<'a>>,
    modeline: Option<&'static EmbeddedSchema>,
}

/// A file's own `engine-version`, which need not be valid.
struct StatedVersion<'a> {
    /// The text may be a secret, so a message quotes it only if it is a version.
    text: &'a str,
    at: Location,
}

/// A requested version that has schemas.
#[derive(Clone, Copy)]
struct RequestedVersion<'a> {
    /// The request as it was written.
    text: &'a str,
    engine: Option<&'static str>,
    version: &'a str,
}

impl Evidence<'_> {
    fn target(&self, requested: Option<&str>) -> Result<Target, Refusal> {
        let requested = requested.map(RequestedVersion::parse).transpose()?;
        let declared_engine = self.declared.and_then(|declared| declared.engine.as_deref());
        match self.kind {
            Kind::Config => {
                let engine = requested.map(RequestedVersion::engine).transpose()?;
                Ok(Target {
                    schema: oldest(engine.unwrap_or(default_engine()), self.kind)?,
                    engine: None,
                })
            }
            Kind::Manifest => {
                let engine = declared_engine.and_then(engine_meant_by);
                Ok(Target { schema: oldest(default_engine(), self.kind)?, engine })
            }
            Kind::Tables | Kind::Stored | Kind::Working => {
                let engine = match declared_engine {
                    Some(name) => engine_meant_by(name).ok_or_else(|| unsupported_engine(name))?,
                    None => self.engine_outside_project(requested)?,
                };
                let schema = self.schema(engine, requested)?;
                requested.map_or(Ok(()), |requested| self.confirm(schema, engine, requested))?;
                Ok(Target::of(schema))
            }
        }
    }

    fn engine_outside_project(
        &self,
        requested: Option<RequestedVersion<'_>>,
    ) -> Result<&'static str, Refusal> {
        let named = self.modeline.and_then(|schema| schema.engine);
        if let Some(engine) = named.or(requested.and_then(|requested| requested.engine)) {
            return Ok(engine);
        }
        if let Some(stated) = &self.stated
            && let Some(engine) = engine_with_version(stated.text, stated.at)?
        {
            return Ok(engine);
        }
        requested.map_or(Ok(default_engine()), RequestedVersion::engine)
    }

    fn schema(
        &self,
        engine: &'static str,
        requested: Option<RequestedVersion<'_>>,
    ) -> Result<&'static EmbeddedSchema, Refusal> {
        let find = |version: &str| registry::find(engine, version, self.kind);
        let recorded = self.declared.and_then(|declared| declared.version.as_ref());
        let stated = self.stated.as_ref().and_then(|stated| Some((stated, find(stated.text)?)));
        match (recorded.map(|recorded| (recorded, find(&recorded.value))), stated) {
            (Some((recorded, Some(schema))), Some((stated, own))) if schema != own => {
                Err(differs_from_manifest(stated, recorded))
            }
            (Some((_, Some(schema))), _) | (_, Some((_, schema))) => Ok(schema),
            (Some((recorded, None)), None) => Err(unsupported_entry(engine, recorded)),
            (None, None) => {
                // The schema refuses a version that is not its own. The nearest one is least likely
                // to add false errors to that.
                let nearest = self
                    .stated
                    .as_ref()
                    .and_then(|stated| newest_up_to(engine, stated.text, self.kind));
                let modeline = self.modeline.filter(|schema| schema.engine == Some(engine));
                let found = nearest.or(modeline).or_else(|| find(requested?.version));
                found.map_or_else(|| oldest(engine, self.kind), Ok)
            }
        }
    }

    /// Checks that `schema`, which is the file's, is also the one that was requested.
    fn confirm(
        &self,
        schema: &EmbeddedSchema,
        engine: &str,
        requested: RequestedVersion<'_>,
    ) -> Result<(), Refusal> {
        let is_selected =
            |version: &str| registry::find(engine, version, self.kind) == Some(schema);
        let stated = self.stated.as_ref().filter(|stated| Version::parse(stated.text).is_some());
        if requested.engine.is_none_or(|own| own == engine)
            && is_selected(requested.version)
            && stated.is_none_or(|stated| is_selected(stated.text))
        {
            return Ok(());
        }
        let own = stated.map_or(schema.version.unwrap_or_default(), |stated| stated.text);
        let message = format!(
            "the file is for {engine} {}, but {} was asked for",
            quote(own),
            quote(requested.text)
        );
        let at = stated.map(|stated| stated.at).unwrap_or_default();
        let finding = Finding::new(&code::WRONG_VERSION, at, message)
            .help("ask for the file's own version, or for none");
        Err(Refusal::conflict(match self.declared.and_then(|declared| declared.version.as_ref()) {
            Some(recorded) => recorded.relate(finding, "the manifest's version"),
            None => finding,
        }))
    }
}

impl<'a> RequestedVersion<'a> {
    fn parse(text: &'a str) -> Result<Self, Refusal> {
        let unknown = || Refusal::conflict(unknown_request(text));
        let (engine, version) = match text.split_once(':') {
            Some((name, version)) => (Some(engine_named(name).ok_or_else(unknown)?), version),
            None => (None, text),
        };
        let mut candidates = engines().filter(|&own| engine.is_none_or(|engine| engine == own));
        if candidates.any(|engine| has_version(engine, version)) {
            Ok(Self { text, engine, version })
        } else {
            Err(unknown())
        }
    }

    /// Returns the engine that the request stands for if nothing else names one.
    fn engine(self) -> Result<&'static str, Refusal> {
        match self.engine {
            Some(engine) => Ok(engine),
            None => {
                Ok(engine_with_version(self.version, Location::default())?
                    .unwrap_or(default_engine()))
            }
        }
    }
}

fn engines() -> impl Iterator<Item = &'static str> {
    registry::of_kind(Kind::Config).filter_map(|schema| schema.engine)
}

/// Returns the registry's spelling of the engine `name`, which may be in any letter case.
pub(crate) fn engine_named(name: &str) -> Option<&'static str> {
    engines().find(|engine| engine.eq_ignore_ascii_case(name))
}

/// Returns the engine of a file that nothing gives one. A new engine must not change it, wherever
/// the registry lists that.
fn default_engine() -> &'static str {
    engine_named(engine::NAME).or_else(|| engines().next()).unwrap_or(engine::NAME)
}

/// Returns the engine that a configuration means by `name`. A misspelt PostgreSQL has its error in
/// the configuration, and need not keep the other files from being checked.
fn engine_meant_by(name: &str) -> Option<&'static str> {
    let word = normalize_word(name);
    let is_postgresql = engine::ALIASES.contains(&word.as_str()) || is_near(&word, engine::NAME);
    engine_named(name).or_else(|| engine_named(engine::NAME).filter(|_| is_postgresql))
}

fn has_version(engine: &str, version: &str) -> bool {
    registry::find(engine, version, Kind::Tables).is_some()
}

/// Returns the default engine if it has `version`, and else the only other engine that has.
fn engine_with_version(version: &str, at: Location) -> Result<Option<&'static str>, Refusal> {
    let owners: Vec<_> = engines().filter(|engine| has_version(engine, version)).collect();
    match owners[..] {
        _ if owners.contains(&default_engine()) => Ok(Some(default_engine())),
        [] | [_] => Ok(owners.first().copied()),
        _ => {
            let message =
                format!("{} is a version of {}", quote(version), quoted_list(owners, "and of"));
            let finding =
                Finding::new(&code::WRONG_VERSION, at, message).help("name the engine too");
            Err(Refusal::conflict(finding.setting(VERSION_KEY, "ENGINE:VERSION")))
        }
    }
}

fn version_of(schema: &EmbeddedSchema) -> Option<Version> {
    Version::parse(schema.version?)
}

fn oldest(engine: &str, kind: Kind) -> Result<&'static EmbeddedSchema, Refusal> {
    let schema = registry::of_engine(engine, kind)
        .min_by_key(|schema| (version_of(schema).is_none(), version_of(schema)));
    schema.ok_or_else(|| unsupported_engine(engine))
}

fn newest_up_to(engine: &str, version: &str, kind: Kind) -> Option<&'static EmbeddedSchema> {
    let limit = Version::parse(version)?;
    let older = registry::of_engine(engine, kind)
        .filter(|schema| version_of(schema).is_some_and(|own| own <= limit));
    older.max_by_key(|schema| version_of(schema))
}

/// Returns the help for a `version` of PostgreSQL that has no schemas, because earlier ones serve it.
pub(super) fn later_server_help(engine: &str, version: &str) -> Option<String> {
    let serving = newest_up_to(engine, version, Kind::Tables)?.version?;
    let is_served = engine == engine::NAME && serving == engine::EXTENDED_VERSION;
    (is_served && !has_version(engine, version))
        .then(|| format!("write `{serving}`, which serves PostgreSQL 16 and every later version"))
}

/// Returns the file's `engine-version`, even if its key is misspelt or at the wrong level, or the
/// file does not parse. Under another version, such a mistake would bring many false errors.
fn stated_version<'a>(document: &'a Document<'_>) -> Option<StatedVersion<'a>> {
    let Some(root) = document.root() else { return stated_in_text(document.text()?) };
    let snapshot = root.get("snapshot");
    let maps = || snapshot.into_iter().chain([root]);
    let others = root.members().map(|(_, value)| value).filter(|_| snapshot.is_none());
    let misspelt =
        |map| Node::members(map).find(|(key, _)| is_near(&normalize_word(key.text()), VERSION_KEY));
    let value = maps()
        .find_map(|map| map.get(VERSION_KEY))
        .or_else(|| Some(maps().chain(others).find_map(misspelt)?.1))?;
    let text = value.as_str().unwrap_or_else(|| value.source());
    (!value.is_collection()).then(|| StatedVersion { text, at: value.into() })
}

fn stated_in_text(text: &str) -> Option<StatedVersion<'_>> {
    let value = text
        .lines()
        .find_map(|line| line.trim_start().strip_prefix(VERSION_KEY)?.strip_prefix(':'))?;
    let word = value.split_whitespace().next()?.trim_matches(['"', '\'']);
    let start = word.as_ptr().addr() - text.as_ptr().addr();
    Some(StatedVersion { text: word, at: Span::new(start..start + word.len()).into() })
}

/// Returns whether the normalized `word` is at most two edits from `name`.
fn is_near(word: &str, name: &str) -> bool {
    word.len().abs_diff(name.len()) <= 3 && strsim::osa_distance(word, &normalize_word(name)) <= 2
}

fn unknown_request(version: &str) -> Finding {
    let name = |schema: &EmbeddedSchema| {
        let (engine, version) = (schema.engine?, schema.version?);
        Some(if engine == default_engine() {
            version.to_owned()
        } else {
            format!("{}:{version}", engine.to_lowercase())
        })
    };
    let known: Vec<_> = registry::of_kind(Kind::Tables).filter_map(name).collect();
    Finding::unplaced(
        &code::UNSUPPORTED_VERSION,
        format!("there are no schemas for {}", quote(version)),
    )
    .help(format!("name {}", quoted_list(known.iter().map(String::as_str), "or")))
    .maybe_help(later_server_help(default_engine(), version))
}

fn unsupported_engine(name: &str) -> Refusal {
    let message = format!(
        "the configuration gives this file the engine {}, which has no schemas",
        quote(name)
    );
    let finding = Finding::unplaced(&code::UNSUPPORTED_ENGINE, message);
    Refusal::unsupported(
        finding.note(format!("there are schemas for {}", quoted_list(engines(), "and"))),
    )
}

fn unsupported_entry(engine: &str, recorded: &Recorded) -> Refusal {
    let message = format!(
        "the manifest gives this file the version {}, which has no schemas",
        quote(&recorded.value)
    );
    let versions = quoted_list(
        registry::of_engine(engine, Kind::Tables).filter_map(|schema| schema.version),
        "and",
    );
    let finding = Finding::unplaced(&code::UNSUPPORTED_VERSION, message)
        .maybe_help(later_server_help(engine, &recorded.value))
        .note(format!("there are schemas for the major versions of {versions}"));
    Refusal::unsupported(recorded.relate(finding, "the manifest's version"))
}

fn differs_from_manifest(stated: &StatedVersion<'_>, recorded: &Recorded) -> Refusal {
    let message = format!(
        "the version is {}, but the manifest has {}",
        quote(stated.text),
        quote(&recorded.value)
    );
    let finding = Finding::new(&code::WRONG_VERSION, stated.at, message)
        .help("give `engine-version` and the entry's `database-version` the same version");
    Refusal::conflict(recorded.relate(finding, "the manifest's version"))
}

#[cfg(test)]
mod tests {
    use spec_document::Options;

    use super::*;

    #[test]
    fn a_files_version_is_found_through_a_mistake_and_nowhere_else() {
        for (text, expected) in [
            ("snapshot: {engine-version: v2.0}", Some("v2.0")),
            ("engine-version: 2.0", Some("2.0")),
            ("snapshot: {engineVersion: v2.0}", Some("v2.0")),
            ("snapshot: {engine-verison: v1.0, engine-version: v2.0}", Some("v2.0")),
            ("snapshto: {engine-version: v2.0}", Some("v2.0")),
            ("snapshot:\n  engine-version: 'v2.0' # new\n  tables: [", Some("v2.0")),
            ("snapshot: {version: v2.0}", None),
            ("description: |\n  engine-version: v2.0\ntables: []", None),
            ("tables: [{engine-version: v2.0}]", None),
        ] {
            let (document, _) = Document::read(text.as_bytes(), Options::default());
            assert_eq!(stated_version(&document).map(|stated| stated.text), expected, "{text}");
        }
    }

    // That search would take about as long as all checks of a valid file together.
    #[test]
    fn selecting_does_not_search_for_secrets() {
        let options = Options { secrets: Some(|_| panic!("searched")), ..Options::default() };
        let (document, _) = Document::read(b"engine-version: v15.0\ntables: []", options);
        let selection = select(Path::new("a.yml"), &document, None, Request::default());
        assert!(matches!(selection, Selection::Target(_)));
    }

    #[test]
    fn only_a_misspelling_of_postgresql_stands_for_it() {
        for name in ["postgresql", "Postgres", "PG", "PostgerSQL", "Postgre SQL"] {
            assert_eq!(engine_meant_by(name), Some(engine::NAME), "{name}");
        }
        for name in ["MySQL", "CockroachDB", "SQL", ""] {
            assert_eq!(engine_meant_by(name), None, "{name}");
        }
    }

    // `select` relies on this to refuse a version that has no schemas.
    #[test]
    fn each_schema_refuses_another_engine_version() {
        for schema in crate::schemas().iter().filter(|schema| schema.version().is_some()) {
            let text = match schema.kind() {
                Kind::Working => {
                    "{schema: {name: a}, snapshot: {label: a, engine-version: v0.1, tables: []}}"
                }
                Kind::Stored => "{engine-version: v0.1, tables: []}",
                _ => continue,
            };
            let report = schema.validate(text);
            assert!(
                report.errors().any(|error| error.pointer().ends_with(VERSION_KEY)),
                "{schema:?}"
            );
        }
    }
}
