//! The schemas of a configuration, and its rules.

use super::{Faults, Located, Out, variables};
use crate::check::Finding;
use crate::code;
use spec_document::Node;

/// One entry under `schemas`.
pub(crate) struct SchemaEntry<'d> {
    pub key: Node<'d>,
    pub settings: Node<'d>,
    /// Whether the key is fit to be part of a path.
    pub has_sound_name: bool,
    pub engine: Option<&'d str>,
    pub dir: Dir<'d>,
    envs: Option<Node<'d>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Dir<'d> {
    Given(Located<'d, &'d str>),
    Default,
    /// It is broken, or may be there under a misspelt key.
    Unknown,
}

impl<'d> SchemaEntry<'d> {
    fn read(key: Node<'d>, settings: Node<'d>, faults: &Faults) -> Self {
        let dir = match settings.get("dir") {
            Some(dir) => faults.text(Some(dir)).map_or(Dir::Unknown, Dir::Given),
            None if faults.among_keys(settings) => Dir::Unknown,
            None => Dir::Default,
        };
        let engine = settings.get("engine").and_then(Node::as_str);
        let envs = settings.get("envs").filter(|&envs| !faults.at(envs));
        Self { key, settings, has_sound_name: !faults.at(key), engine, dir, envs }
    }

    /// Each environment's name and connection.
    pub(crate) fn environments(&self) -> impl Iterator<Item = (Node<'d>, Node<'d>)> {
        self.envs.into_iter().flat_map(Node::members)
    }
}

pub(crate) fn schemas<'d>(root: Node<'d>, faults: &Faults) -> Vec<SchemaEntry<'d>> {
    let entries = root
        .get("schemas")
        .filter(|&schemas| !faults.at(schemas))
        .into_iter()
        .flat_map(Node::members);
    entries.map(|(key, settings)| SchemaEntry::read(key, settings, faults)).collect()
}

pub(super) fn check(root: Node<'_>, faults: &Faults, out: &mut Out) {
    for schema in schemas(root, faults) {
        if let Some(key) = faults.text(schema.settings.get("key")) {
            not_written_out(key, "key", "BFLOO_KEY", out);
        }
        for (_, connection) in schema.environments() {
            if let Some(password) = faults.text(connection.get("password")) {
                not_written_out(password, "password", "DB_PASSWORD", out);
            }
            if let Some(target) = faults.text(connection.get("target-schema")) {
                creatable(target, out);
            }
        }
    }
}

/// A secret is a variable, with no fallback.
fn not_written_out(secret: Located<'_, &str>, key: &str, variable: &str, out: &mut Out) {
    let message = if variables::placeholders(secret.value).any(variables::has_fallback) {
        format!("this `{key}` is written out in the file, as a variable's fallback")
    } else if !secret.value.is_empty() && !variables::has_any(secret.value) {
        format!("this `{key}` is written out in the file")
    } else {
        return;
    };
    let help = format!(
        "write only a variable, such as `${{{variable}}}`, and keep the value in an env file"
    );
    out.push(Finding::new(&code::LITERAL_SECRET, secret, message).help(help));
}

/// PostgreSQL can create a schema of that name.
fn creatable(target: Located<'_, &str>, out: &mut Out) {
    let message = if target.value.is_empty() {
        "PostgreSQL cannot create a schema with an empty name"
    } else if target.value.starts_with("pg_") {
        "PostgreSQL cannot create a schema whose name starts with `pg_`"
    } else {
        return;
    };
    let help = "choose another name, or remove `target-schema` to use `public`";
    out.push(Finding::new(&code::UNUSABLE_TARGET_SCHEMA, target, message).help(help));
}
