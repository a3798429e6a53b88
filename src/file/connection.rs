//! The keys of a PostgreSQL connection, and how each dialect spells them.

use std::sync::LazyLock;

use serde::Serialize;
use spec_document::Node;
use spec_document::edit::{self, Edit};

use crate::Dialect;
use crate::check::serialize;

/// Each key as the specification and as the bfloo CLI spell it, in the order in which that CLI
/// writes them. A test compares this list with the schema.
const KEYS: [(&str, &str); 11] = [
    ("env-file", "env-file"),
    ("host", "host"),
    ("hostaddr", "hostaddr"),
    ("port", "port"),
    ("dbname", "db-name"),
    ("target-schema", "target-schema"),
    ("user", "user"),
    ("password", "password"),
    ("sslmode", "ssl-mode"),
    ("connect_timeout", "connect-timeout"),
    ("require_auth", "require_auth"),
];

/// Returns every spelling of every key, in order.
pub(crate) fn keys() -> &'static [&'static str] {
    static ALL: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let mut all: Vec<_> = KEYS.iter().flat_map(|&(spec, cli)| [cli, spec]).collect();
        all.dedup();
        all
    });
    &ALL
}

/// Returns the bfloo CLI's spelling of `key`.
pub(crate) fn cli_spelling(key: &str) -> &str {
    KEYS.iter().find(|(spec, _)| *spec == key).map_or(key, |&(_, cli)| cli)
}

/// Returns whether `key` is one of two spellings, and `connection` has the other one or would use it.
/// Its name of the database tells its dialect.
pub(super) fn prefers_other_spelling(connection: Node<'_>, key: &str) -> bool {
    let has = |key| connection.get(key).is_some();
    KEYS.iter().filter(|(spec, cli)| spec != cli).any(|&(spec, cli)| {
        (key == spec && (has(cli) || has("db-name")))
            || (key == cli && (has(spec) || has("dbname")))
    })
}

/// Returns `config` as JSON with the spellings of `dialect`, and for the bfloo CLI with each `port`
/// written out.
pub(crate) fn in_dialect(config: &impl Serialize, dialect: Dialect) -> Option<String> {
    serialize::with_tree(config, |root| {
        let mut edits = respell(root, dialect);
        // The bfloo CLI has no default for the port.
        for connection in connections(root).filter(|_| dialect == Dialect::Cli) {
            if connection.get("port").is_none() && connection.get("host").is_some() {
                let end = connection.span().range().end - 1;
                edits.push(Edit::new(end..end, r#","port":5432"#));
            }
        }
        edit::apply(root.source(), &edits)
    })
}

/// Returns the edits that give the keys of `config` the spellings of `dialect`.
pub(super) fn respell(config: Node<'_>, dialect: Dialect) -> Vec<Edit> {
    let mut edits = Vec::new();
    for connection in connections(config) {
        for (spec, cli) in KEYS {
            let (other, own) = if dialect == Dialect::Cli { (spec, cli) } else { (cli, spec) };
            let key =
                connection.get(other).and_then(Node::key).filter(|_| connection.get(own).is_none());
            edits.extend(key.map(|key| edit::set_text(key, own)));
        }
    }
    // Aliases lead to one key several times.
    edits.sort_by_key(|edit| edit.span);
    edits.dedup_by_key(|edit| edit.span);
    edits
}

fn connections(config: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    values(config, "schemas").flat_map(|schema| values(schema, "envs"))
}

fn values<'d>(map: Node<'d>, key: &str) -> impl Iterator<Item = Node<'d>> + use<'d> {
    map.get(key).into_iter().flat_map(Node::members).map(|(_, value)| value)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    #[test]
    fn the_keys_are_those_of_the_schema() {
        let graph = spec_schema::Resolver::new()
            .load_value(crate::postgresql::config().as_value())
            .unwrap();
        let keys_of = |id| graph.properties(id).map(|(key, _)| key).collect::<BTreeSet<_>>();
        let declared = graph.ids().map(keys_of).find(|keys| keys.contains("hostaddr"));
        assert_eq!(declared, Some(super::keys().iter().copied().collect()));
    }
}
