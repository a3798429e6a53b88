//! Values that several commands take.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use spec::Kind;

pub(super) fn kinds() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(Kind::ALL.iter().map(|kind| kind.as_str()))
        .try_map(|name| Kind::from_name(&name).ok_or("unknown kind"))
}

pub(super) fn input_formats() -> impl TypedValueParser<Value = spec::Format> {
    PossibleValuesParser::new(spec::Format::ALL.iter().map(|format| format.as_str()))
        .try_map(|name| spec::Format::from_name(&name).ok_or("unknown format"))
}
