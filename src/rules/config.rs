//! The schemas of a configuration, and its one rule.

use super::{Faults, Located, Out};
use crate::code;
use crate::document::Node;
use crate::finding::Finding;

/// One entry under `schemas`.
pub(crate) struct SchemaEntry<'d> {
    pub key: Node<'d>,
    /// Whether the key is fit to be part of a path.
    pub has_sound_name: bool,
    pub engine: Option<&'d str>,
    pub dir: Dir<'d>,
    secrets: Vec<Located<'d, &'d str>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Dir<'d> {
    Given(Located<'d, &'d str>),
    Default,
    /// It is broken, or may be there under a misspelt key.
    Unknown,
}

pub(crate) fn schemas<'d>(root: Node<'d>, faults: &Faults) -> Vec<SchemaEntry<'d>> {
    let entry = |(key, settings): (Node<'d>, Node<'d>)| {
        let dir = match settings.get("dir") {
            Some(dir) => faults.text(Some(dir)).map_or(Dir::Unknown, Dir::Given),
            None if faults.among_keys(settings) => Dir::Unknown,
            None => Dir::Default,
        };
        let connections = settings.get("envs").into_iter().flat_map(Node::members);
        let secrets = connections
            .map(|(_, connection)| connection.get("password"))
            .chain([settings.get("key")]);
        SchemaEntry {
            key,
            has_sound_name: !faults.at(key),
            engine: settings.get("engine").and_then(Node::as_str),
            dir,
            secrets: secrets.filter_map(|secret| faults.text(secret)).collect(),
        }
    };
    root.get("schemas").into_iter().flat_map(Node::members).map(entry).collect()
}

/// Whether `text` holds a `${VARIABLE}`.
pub(crate) fn has_variable(text: &str) -> bool {
    text.split_once("${").is_some_and(|(_, rest)| rest.contains('}'))
}

/// A `key` or `password` should be a variable.
pub(super) fn check(schemas: &[SchemaEntry<'_>], out: &mut Out) {
    for &secret in schemas.iter().flat_map(|schema| &schema.secrets) {
        if !secret.value.is_empty() && !has_variable(secret.value) {
            let name = secret.node.key().map(Node::text).unwrap_or_default();
            let variable = if name == "key" { "BFLOO_KEY" } else { "DB_PASSWORD" };
            let finding = Finding::new(
                &code::LITERAL_SECRET,
                secret,
                format!("this `{name}` is written out in the file"),
            );
            out.push(finding.help(format!(
                "write a variable, such as `${{{variable}}}`, and keep the value in an env file"
            )));
        }
    }
}
