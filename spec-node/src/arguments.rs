//! Turns the names that JavaScript passes into the library's values.

use napi::{Error, Result, Status};
use spec::{Code, Dialect, Input, Kind, MatchBy, Schema};

pub(crate) fn dialect(name: &str) -> Result<Dialect> {
    one_of("dialect", name, Dialect::ALL.iter().map(|&own| (own.as_str(), own)))
}

pub(crate) fn kind(name: &str) -> Result<Kind> {
    one_of("kind", name, Kind::ALL.iter().map(|&own| (own.as_str(), own)))
}

pub(crate) fn match_by(name: &str) -> Result<MatchBy> {
    one_of("match", name, [("id", MatchBy::Id), ("name", MatchBy::Name)].into_iter())
}

pub(crate) fn schema(path: &str) -> Result<&'static Schema> {
    one_of("schema", path, spec::schemas().iter().map(|own| (own.path(), own)))
}

pub(crate) fn code(name: &str) -> Result<&'static Code> {
    Code::find(name).ok_or_else(|| unknown("code", name, "one such as data-loss"))
}

pub(crate) fn with_version(input: Input, version: Option<&str>) -> Input {
    version.into_iter().fold(input, Input::with_engine_version)
}

fn one_of<T>(
    what: &str,
    name: &str,
    choices: impl Iterator<Item = (&'static str, T)> + Clone,
) -> Result<T> {
    let found = choices.clone().find(|(own, _)| *own == name).map(|(_, value)| value);
    found.ok_or_else(|| {
        unknown(what, name, &choices.map(|(own, _)| own).collect::<Vec<_>>().join(", "))
    })
}

fn unknown(what: &str, name: &str, expected: &str) -> Error {
    Error::new(Status::InvalidArg, format!("unknown {what} {name:?}; expected {expected}"))
}
