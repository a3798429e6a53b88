//! [`Advice`]: better messages for what the schemas of bfloo's files refuse. Those for tables come
//! from the engine.

use spec_document::Node;
use spec_document::words::normalize_word;

use super::selection::{VERSION_KEY, later_server_help};
use crate::check::fixes::Basis;
use crate::check::{Advisor, Finding};
use crate::embedded::EmbeddedSchema;
use crate::{Kind, code, engine};

/// The advisor for the files of one schema.
pub(super) struct Advice {
    schema: &'static EmbeddedSchema,
}

impl Advisor for Advice {
    fn synonyms(&self, key: &str) -> &'static [&'static str] {
        synonyms(key)
    }

    /// Treats words as equal if they differ only in separators, as the two dialects' spellings of a
    /// key do.
    fn are_same_word(&self, one: &str, other: &str) -> bool {
        normalize_word(one) == normalize_word(other)
    }

    fn refine(&self, draft: Finding, node: Node<'_>) -> Finding {
        match self.schema.kind {
            Kind::Config => refine_config(draft, node),
            Kind::Tables | Kind::Stored | Kind::Working
                if self.schema.engine == Some(engine::NAME) =>
            {
                let draft = match node.key().map(Node::text) {
                    Some(VERSION_KEY) => {
                        draft.maybe_help(later_server_help(engine::NAME, node.text()))
                    }
                    _ => draft,
                };
                engine::advice::refine(draft, node, self.schema.version.unwrap_or_default())
            }
            _ => draft,
        }
    }
}

impl Advice {
    pub(super) fn new(schema: &'static EmbeddedSchema) -> Self {
        Self { schema }
    }
}

fn refine_config(draft: Finding, node: Node<'_>) -> Finding {
    let key = node.value().key().map_or("", Node::text);
    if node.is_key() {
        return draft.maybe_help(config_key_help(key).map(str::to_owned));
    }
    // `envs` takes a map. So this error means that its values are not maps, as when the keys of a
    // connection stand right under it.
    if key == "envs" && node.is_map() && *draft.code == code::WRONG_TYPE {
        let message = "`envs` holds the keys of a connection with no environment name above them";
        return Finding::new(draft.code, node, message).help(
            "put a name such as `development:` below `envs:`, and indent the keys below that",
        );
    }
    let takes_no_text = [&code::WRONG_TYPE, &code::UNKNOWN_VALUE].contains(&draft.code);
    if takes_no_text && node.as_str().is_some() && node.redacted().contains("${") {
        return draft.help("a variable cannot stand here: bfloo expands variables only in free text, so write the value itself");
    }
    if key == "engine" && engine::ALIASES.contains(&normalize_word(node.text()).as_str()) {
        return draft.suggest(node, engine::NAME, Basis::Guess);
    }
    draft
}

fn config_key_help(key: &str) -> Option<&'static str> {
    match normalize_word(key).as_str() {
        "url" | "uri" | "dsn" | "databaseurl" | "connectionstring" => Some(
            "give the parts of the URL as `host`, `port`, `db-name`, `user` and `password` of an environment",
        ),
        "ports" => Some("write one number under `port`: the one on which the server is reached"),
        "ssl" | "tls" => Some("write `ssl-mode`, with a mode such as `require` or `disable`"),
        _ => None,
    }
}

/// Returns our synonyms of `key`. The first one that the map accepts is suggested.
fn synonyms(key: &str) -> &'static [&'static str] {
    match normalize_word(key).as_str() {
        "fields" | "field" | "cols" | "attributes" | "properties" => &["columns"],
        "models" | "entities" => &["tables"],
        "model" | "entity" | "tablename" => &["table", "name"],
        "columnname" | "title" => &["name"],
        "datatype" | "columntype" | "kind" => &["type"],
        "index" | "indices" => &["indexes"],
        "using" | "type" => &["method"],
        "opclass" | "ops" => &["operator_class"],
        "direction" | "sort" => &["order"],
        "conditions" | "predicate" | "filter" => &["where"],
        "labels" | "variants" => &["values"],
        "defaultvalue" => &["default"],
        "comment" | "doc" | "note" => &["description"],
        "relation" | "ref" | "reference" | "target" => &["references"],
        "database" | "databasename" | "db" | "postgresdb" | "pgdatabase" => &["db-name", "dbname"],
        "provider" | "driver" | "dialect" | "adapter" | "client" => &["engine"],
        "username" | "role" | "postgresuser" | "pguser" => &["user"],
        "pass" | "pwd" | "postgrespassword" | "pgpassword" => &["password"],
        "hostname" | "server" | "address" | "pghost" => &["host"],
        "environments" | "environment" | "connections" => &["envs"],
        "apikey" | "token" => &["key"],
        "schema" | "searchpath" => &["target-schema"],
        "directory" | "folder" | "path" => &["dir"],
        "timeout" => &["connect-timeout"],
        _ => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::synonyms;

    #[test]
    fn a_word_is_known_in_any_style() {
        assert_eq!(synonyms("POSTGRES_DB")[0], "db-name");
        assert_eq!(synonyms("defaultValue"), ["default"]);
        assert!(synonyms("colour").is_empty());
    }
}
