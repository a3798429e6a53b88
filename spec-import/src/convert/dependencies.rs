//! Finds what the text of an object that is left out depends on.
//!
//! Names are not resolved as PostgreSQL would. A column counts if the text names both it and its
//! table, unless its qualifier stands for another table. So there are rather too many than too few.

use foldhash::{HashMap, HashMapExt, HashSet};
use spec::import::ObjectName;
use spec_document::Span;
use squawk_lexer::{LiteralKind, TokenKind};

use crate::catalog::{Catalog, QualifiedName, Relation};
use crate::syntax::{Name, identifier, is_name, tokens};

/// The text of an object.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub span: Span,
    /// The position of the table whose member the object is. It can name no other.
    pub table: Option<usize>,
    /// Whether its strings are code.
    pub has_code: bool,
}

/// A name in the text, or the `*` that stands for all columns.
struct Mention {
    qualifier: Option<Name>,
    name: Name,
    /// The name that directly follows it, with or without `AS`.
    alias: Option<Name>,
}

const ALL_COLUMNS: &str = "*";

pub(super) fn dependencies(source: Source, catalog: &Catalog, text: &str) -> Vec<ObjectName> {
    let mut mentions = Vec::new();
    add_mentions(&text[source.span.range()], source.has_code, &mut mentions);
    let mut found = Vec::new();
    let mut tables =
        Vec::from_iter(source.table.filter(|&own| catalog.tables[own].schema == catalog.schema));
    // Each table is known by its name, and by its alias.
    let mut aliases = HashMap::<&str, HashSet<usize>>::new();
    for Mention { qualifier, name, alias } in &mentions {
        if qualifier.as_ref().is_some_and(|own| *own != catalog.schema) {
            continue;
        }
        let qualified = QualifiedName { schema: catalog.schema.clone(), name: name.clone() };
        found.extend(catalog.is_enum(&qualified).then(|| ObjectName::Type(name.to_string())));
        match catalog.relation(&qualified) {
            Some(Relation::Table(position)) if source.table.is_none() => {
                tables.push(position);
                for word in [name].into_iter().chain(alias) {
                    aliases.entry(word).or_default().insert(position);
                }
            }
            Some(Relation::Sequence(_)) => found.push(ObjectName::Relation(name.to_string())),
            _ => {}
        }
    }

    // Each name is kept with the tables whose column it may be, or with `None` if that is any.
    let mut owners = HashMap::<&str, HashSet<Option<usize>>>::new();
    for Mention { qualifier, name, .. } in &mentions {
        let candidates = owners.entry(name).or_default();
        match qualifier.as_deref().and_then(|own| aliases.get(own)) {
            Some(positions) if positions.len() == 1 => {
                candidates.extend(positions.iter().copied().map(Some));
            }
            _ => _ = candidates.insert(None),
        }
    }
    tables.sort_unstable();
    tables.dedup();
    for position in tables {
        let table = &catalog.tables[position];
        let is_used = |name: &str| {
            owners.get(name).is_some_and(|own| own.contains(&None) || own.contains(&Some(position)))
        };
        found.push(ObjectName::Relation(table.name().to_owned()));
        found.extend(is_used(ALL_COLUMNS).then(|| ObjectName::AllColumns(table.name().to_owned())));
        // Going through the shorter of the two keeps the time linear.
        let columns: Vec<&str> = if owners.len() < table.columns.len() {
            owners.keys().copied().filter(|name| table.column_position(name).is_some()).collect()
        } else {
            table.columns.iter().map(|column| &*column.object.name).collect()
        };
        found.extend(
            columns
                .into_iter()
                .filter(|name| is_used(name))
                .map(|name| ObjectName::column(table.name(), name)),
        );
    }
    found
}

fn add_mentions(text: &str, has_code: bool, mentions: &mut Vec<Mention>) {
    let all: Vec<_> = tokens(text).collect();
    for (at, &(kind, own)) in all.iter().enumerate() {
        let before = |distance| at.checked_sub(distance).map_or("", |at| all[at].1);
        let is_after = |word: &&str| before(1).eq_ignore_ascii_case(word);
        let name = match kind {
            _ if is_name(kind) => identifier(own),
            TokenKind::Star if ["select", "distinct", ",", "."].iter().any(is_after) => {
                ALL_COLUMNS.into()
            }
            TokenKind::Literal {
                kind: LiteralKind::Str { .. } | LiteralKind::DollarQuotedString { .. },
            } => {
                if has_code || before(2).eq_ignore_ascii_case("nextval") {
                    add_mentions(content(own), false, mentions);
                }
                continue;
            }
            _ => continue,
        };
        let next = all[at + 1..].iter().take(2).find(|(_, word)| !word.eq_ignore_ascii_case("as"));
        let alias = next.filter(|&&(kind, _)| is_name(kind)).map(|(_, word)| identifier(word));
        mentions.push(Mention {
            qualifier: (before(1) == ".").then(|| identifier(before(2))),
            name,
            alias,
        });
    }
}

/// Returns what is between the quotes of a string.
fn content(literal: &str) -> &str {
    let quote_length =
        literal.strip_prefix('$').and_then(|rest| rest.find('$')).map_or(1, |at| at + 2);
    literal.get(quote_length..literal.len().saturating_sub(quote_length)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::script::Script;

    #[test]
    fn a_column_counts_if_its_table_is_named_and_no_other_qualifies_it() {
        for (statement, expected) in [
            ("VIEW v AS SELECT x FROM public.a", "a a.x"),
            ("VIEW v AS SELECT one.id, b.y FROM a AS one, b", "a a.id b b.y"),
            ("VIEW v AS SELECT id FROM a, b", "a a.id b b.id"),
            ("VIEW v AS SELECT count(*), 2 * 3, 'x' FROM a", "a"),
            ("VIEW v AS SELECT b.* FROM a, b", "a b b.*"),
            ("VIEW v AS SELECT x FROM other.a", ""),
            ("VIEW v AS SELECT 'm'::e, nextval('public.b_id_seq')", "b_id_seq e"),
            ("FUNCTION f() RETURNS int AS $f$ SELECT y FROM b $f$", "b b.y"),
        ] {
            let sql = format!(
                "CREATE TYPE e AS ENUM ('m'); CREATE TABLE a (id int, x int); \
                 CREATE TABLE b (id serial, y int); CREATE {statement};"
            );
            let script = Script::read(&mut sql.as_bytes()).unwrap();
            let catalog = Catalog::of(&script, "public").unwrap();
            let other = &catalog.others[0];
            let source = Source { span: other.definition, table: None, has_code: other.has_code };
            let shown =
                dependencies(source, &catalog, &script.text).into_iter().map(|name| match name {
                    ObjectName::Relation(name) | ObjectName::Type(name) => name,
                    ObjectName::Column(table, column) => format!("{table}.{column}"),
                    ObjectName::AllColumns(table) => format!("{table}.*"),
                    other => panic!("{other:?}"),
                });
            let mut shown: Vec<_> = shown.collect();
            shown.sort();
            assert_eq!(shown.join(" "), expected, "{statement}");
        }
    }
}
