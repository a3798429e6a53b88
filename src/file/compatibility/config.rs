//! What the bfloo CLI asks of a configuration.

use spec_document::words::{quote, quoted_list};
use spec_document::{Content, Document, Format, Node, Options};

use super::names::{Alphabet, is_api_key};
use super::{misreads, refuses};
use crate::check::fixes::{Basis, Suggestion};
use crate::check::{Finding, InvalidNodes, Located};
use crate::engine;
use crate::file::rules::config;
use crate::file::{connection, variables};

const SCHEMA_NAME: Alphabet =
    Alphabet { what: "schema name", capitals: false, punctuation: "._-", max_length: 64 };
const ENVIRONMENT_NAME: Alphabet =
    Alphabet { what: "environment name", capitals: false, punctuation: "_-", max_length: 32 };

pub(super) fn check(root: Node<'_>, invalid: &InvalidNodes) -> Vec<Finding> {
    let mut warnings = Vec::new();
    for schema in config::schemas(root, invalid) {
        warnings.extend(invalid.text(Some(schema.key)).and_then(|key| name(&SCHEMA_NAME, key)));
        warnings.extend(invalid.text(schema.settings.get("key")).and_then(api_key));
        if let Some(name) =
            invalid.text(schema.settings.get("engine")).filter(|name| name.value != engine::NAME)
        {
            warnings.push(refuses(name, &format!("any engine but {}", engine::NAME)));
        }
        for key in ["dir", "env-file"] {
            warnings.extend(invalid.text(schema.settings.get(key)).and_then(plain_variables));
        }
        for (key, connection) in schema.environments() {
            warnings.extend(invalid.text(Some(key)).and_then(|key| name(&ENVIRONMENT_NAME, key)));
            if schema.engine == Some(engine::NAME) {
                warnings.extend(postgresql_connection(connection, invalid));
            }
        }
    }
    warnings
}

fn name(alphabet: &Alphabet, name: Located<'_, &str>) -> Option<Finding> {
    if let Some(warning) = alphabet.check(name) {
        return Some(warning);
    }
    // zod, with which the bfloo CLI checks its files, skips this key.
    if name.value == "__proto__" {
        return Some(misreads(name, "silently drops an entry of this name").help("rename it"));
    }
    let is_plain = name.node.source() == name.value;
    let other = other_spelling_as_key(name.value).filter(|_| is_plain)?;
    let does = format!("silently reads the name {} as {}", name.node.quoted(), quote(&other));
    Some(misreads(name, &does).help("put quotes around it"))
}

/// Returns the text that JavaScript makes of a key which YAML reads as a number or as null, if it
/// differs from the source.
fn other_spelling_as_key(name: &str) -> Option<String> {
    let (document, errors) = Document::read(name.as_bytes(), Options::of(Format::Yaml));
    let spelling = match document.root().filter(|root| root.source() == name)?.content() {
        Content::Null if errors.is_empty() => String::new(),
        Content::Null if name == ".nan" => "NaN".to_owned(),
        Content::Null => format!("{}Infinity", if name.starts_with('-') { "-" } else { "" }),
        // Canonical JSON writes numbers as JavaScript does.
        Content::Number(number) => serde_json_canonicalizer::to_string(&number.as_f64()).ok()?,
        _ => return None,
    };
    (spelling != name).then_some(spelling)
}

fn api_key(key: Located<'_, &str>) -> Option<Finding> {
    let variable = key.value.strip_prefix("${").and_then(|rest| rest.strip_suffix('}'));
    if variable.is_some_and(variables::is_name) || is_api_key(key.value) {
        return None;
    }
    let warning = refuses(key, "a `key` that is neither one variable nor an API key")
        .help("write a variable and nothing else, such as `${BFLOO_KEY}`")
        .note("a variable's name has ASCII letters, digits and `_`; an API key starts with `sk_`");
    Some(warning)
}

/// Warns about each `${…}` that holds anything but a name.
fn plain_variables(text: Located<'_, &str>) -> Option<Finding> {
    if variables::placeholders(text.value).all(variables::is_name) {
        return None;
    }
    let warning = misreads(text, "silently keeps this `${…}` as text, and does not expand it")
        .help("write `${NAME}` with no fallback, and a name of ASCII letters, digits and `_`");
    Some(warning)
}

fn postgresql_connection(connection: Node<'_>, invalid: &InvalidNodes) -> Vec<Finding> {
    let mut warnings = Vec::new();
    if !invalid.affects_keys(connection) {
        warnings.extend(required_keys(connection));
    }
    for (key, value) in connection.members() {
        if invalid.at(key) || invalid.within(value) {
            continue;
        }
        warnings.extend(setting(key, value));
        warnings.extend(invalid.text(Some(value)).and_then(plain_variables));
    }
    warnings
}

fn required_keys(connection: Node<'_>) -> Option<Finding> {
    let wanted = [("port", "port: 5432"), ("password", "password: ${DB_PASSWORD}")];
    let (keys, lines): (Vec<_>, Vec<_>) =
        wanted.into_iter().filter(|(key, _)| connection.get(key).is_none()).unzip();
    if keys.is_empty() {
        return None;
    }
    let what = format!("a connection without {}", quoted_list(keys, "and"));
    Some(refuses(connection, &what).help(format!("add {}", quoted_list(lines, "and"))))
}

fn setting(key: Node<'_>, value: Node<'_>) -> Option<Finding> {
    let drops = |consequence: &str| {
        misreads(key, &format!("silently drops `{}`, and {consequence}", key.text()))
    };
    let is_zero = value.as_i64() == Some(0);
    let respell = |warning: Finding| {
        let name = connection::cli_spelling(key.text());
        let fix = Suggestion::set_text(key, name).with_basis(Basis::DialectSpelling);
        warning.help(format!("write `{name}`")).fix(fix)
    };
    Some(match key.text() {
        "dbname" => respell(refuses(key, "a connection without `db-name`")),
        "sslmode" => respell(drops("connects as `prefer`")),
        "connect_timeout" if is_zero => drops("uses its default timeout")
            .help("write `connect-timeout`, with 1 second or more: it has no way to wait for ever"),
        "connect_timeout" => respell(drops("uses its default timeout")),
        "connect-timeout" if is_zero => refuses(value, "a `connect-timeout` of 0")
            .help("write 1 second or more: it has no way to wait for ever"),
        "hostaddr" => drops("connects to `host`").help("remove it, and put the address in `host`"),
        "require_auth" => drops("takes any login method that the server asks for")
            .help("remove it; `ssl-mode: verify-full` makes sure of the server instead"),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::other_spelling_as_key;

    #[test]
    fn a_name_that_looks_like_a_number_may_come_back_changed() {
        let changed = [
            ("1.10", "1.1"),
            ("007", "7"),
            ("0x1f", "31"),
            ("1e21", "1e+21"),
            ("null", ""),
            (".inf", "Infinity"),
        ];
        for (name, other) in changed {
            assert_eq!(other_spelling_as_key(name).as_deref(), Some(other));
        }
        for name in ["2024", "1.5", "1.2.3", "nan", "inf", "true", "prod"] {
            assert_eq!(other_spelling_as_key(name), None, "{name}");
        }
    }
}
