//! The keys of a connection that each dialect spells in its own way.

use spec_document::Node;
use spec_document::edit::{self, Edit};

use crate::Dialect;

/// As the specification has it, and as the bfloo CLI does.
const SPELLINGS: [(&str, &str); 3] =
    [("dbname", "db-name"), ("sslmode", "ssl-mode"), ("connect_timeout", "connect-timeout")];

/// The edits that put `config`, a tree of JSON, into `dialect`.
pub(super) fn respell(config: Node<'_>, dialect: Dialect) -> Vec<Edit> {
    let mut edits = Vec::new();
    for connection in values(config, "schemas").flat_map(|schema| values(schema, "envs")) {
        for (spec, cli) in SPELLINGS {
            let (other, own) = if dialect == Dialect::Cli { (spec, cli) } else { (cli, spec) };
            let key =
                connection.get(other).and_then(Node::key).filter(|_| connection.get(own).is_none());
            edits.extend(key.map(|key| edit::set_text(key, own)));
        }
        // The bfloo CLI has no default for it.
        if dialect == Dialect::Cli
            && connection.get("port").is_none()
            && connection.get("host").is_some()
        {
            let end = connection.span().range().end - 1;
            edits.push(Edit::new(end..end, r#","port":5432"#));
        }
    }
    edits
}

fn values<'d>(map: Node<'d>, key: &str) -> impl Iterator<Item = Node<'d>> + use<'d> {
    map.get(key).into_iter().flat_map(Node::members).map(|(_, value)| value)
}
