//! Mistakes in a configuration.

use spec_document::Node;
use spec_document::words::letters;

use crate::check::Finding;
use crate::check::suggestion::Applicability;
use crate::code;

pub(super) fn word(draft: Finding, node: Node<'_>) -> Finding {
    let key = node.value().key().map_or("", Node::text);
    if node.is_key() {
        return draft.maybe_help(for_key(key).map(str::to_owned));
    }
    // Only the lack of a name makes a map the wrong type here.
    if key == "envs" && node.is_map() && *draft.code == code::WRONG_TYPE {
        let message = "`envs` holds the keys of a connection with no environment name above them";
        return Finding::new(draft.code, node, message).help(
            "put a name such as `development:` below `envs:`, and indent the keys below that",
        );
    }
    let takes_no_text = [&code::WRONG_TYPE, &code::UNKNOWN_VALUE].contains(&draft.code);
    if takes_no_text && node.as_str().is_some() && node.shown().contains("${") {
        return draft.help("a variable cannot stand here: bfloo expands variables only in free text, so write the value itself");
    }
    if key == "engine"
        && matches!(letters(node.text()).as_str(), "pg" | "postgres" | "psql" | "pgsql")
    {
        return draft.suggest(node, "PostgreSQL", Applicability::Unsafe);
    }
    draft
}

fn for_key(key: &str) -> Option<&'static str> {
    match letters(key).as_str() {
        "url" | "uri" | "dsn" | "databaseurl" | "connectionstring" => Some(
            "give the parts of the URL as `host`, `port`, `db-name`, `user` and `password` of an environment",
        ),
        "ports" => Some("write one number under `port`: the one on which the server is reached"),
        "ssl" | "tls" => Some("write `ssl-mode`, with a mode such as `require` or `disable`"),
        _ => None,
    }
}
