//! One bfloo file: which schema it has, the stages that check it, its dialects, hash and layout.

mod advice;
pub(crate) mod compatibility;
pub(crate) mod connection;
pub(crate) mod declaration;
pub(crate) mod defaults;
pub(crate) mod hash;
pub(crate) mod header;
pub(crate) mod key_order;
pub(crate) mod kind_detection;
mod line_queries;
pub(crate) mod named_schema;
pub(crate) mod paths;
mod real_words;
pub(crate) mod rules;
#[cfg(feature = "sample")]
pub(crate) mod sample;
pub(crate) mod save;
mod secrets;
pub(crate) mod selection;
pub(crate) mod single_value;
pub(crate) mod snapshot;
pub(crate) mod structure;
pub(crate) mod target;
pub(crate) mod validation;
pub(crate) mod variables;
mod yaml_warnings;
