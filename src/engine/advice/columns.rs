//! Help for a column's type and default when they are written as in SQL or Prisma.

use spec_document::Node;
use spec_document::words::{list, normalize_word};

use super::keys::SERIAL;
use super::names::is_name;
use super::{Hint, Owner, TableContext};
use crate::engine::column_type::{ColumnType, DefaultKind, Measure};

pub(super) fn hint(context: &TableContext<'_>) -> Option<Hint> {
    match (context.owner, &context.path[..]) {
        (Owner::Column, ["type"]) => for_type(context.node.as_str()?),
        (Owner::Column, ["default"]) => for_default(context.ty(), &context.node.redacted()),
        _ => None,
    }
}

fn for_type(written: &str) -> Option<Hint> {
    let lower = written.trim().to_ascii_lowercase();
    if lower.contains('[') || lower.split_whitespace().any(|word| word == "array") {
        return Some(Hint::Help(
            "there are no array types: give the values a table of their own".to_owned(),
        ));
    }
    if lower == "timestampz" {
        let note = "`timestamp` has no time zone, and there is no type that has one";
        return Some(Hint::Ambiguous { word: "timestamp".to_owned(), note });
    }
    let (ty, clauses) = split_clauses(&lower);
    let (name, argument) =
        ty.trim_end_matches('?').split_once('(').unwrap_or((ty.trim_end_matches('?'), ""));
    let ours = match equivalent_type(&normalize_word(name))? {
        Equivalent::Type(ours) => ours,
        Equivalent::Nearest(nearest) => return Some(Hint::Help(nearest.to_owned())),
    };
    let mut steps = steps_for(clauses);
    match argument.trim_end_matches(')').trim().parse::<u32>() {
        Ok(length) if ours.properties().measure == Some(Measure::Length) => steps
            .insert(0, format!("`max_length: {{name: …, value: {length}}}` under `constraints`")),
        _ => {}
    }
    let ours = ours.with_sequence().filter(|_| is_auto_increment(clauses)).unwrap_or(ours).name();
    Some(if !steps.is_empty() {
        Hint::Help(format!("write `{ours}`, with {}", list(steps, "and")))
    } else if ty.ends_with('?') {
        Hint::Help(format!("write `{ours}`: a column is nullable by default"))
    } else {
        Hint::Word(ours.to_owned())
    })
}

/// Returns the type in a column's definition, and what follows it.
fn split_clauses(definition: &str) -> (&str, &str) {
    const STARTS: [&str; 10] = [
        " not null",
        " null",
        " primary",
        " unique",
        " default",
        " references",
        " check",
        " generated",
        " auto",
        " @",
    ];
    let end = STARTS.iter().filter_map(|start| definition.find(start)).min();
    definition.split_at(end.unwrap_or(definition.len()))
}

/// What we have for a type of SQL or of another tool.
enum Equivalent {
    Type(ColumnType),
    /// No type means the same, and this help names the nearest.
    Nearest(&'static str),
}

fn equivalent_type(name: &str) -> Option<Equivalent> {
    let is_named = |ty: &ColumnType| ty.name() == name || ty.properties().synonyms.contains(&name);
    if let Some(ty) = ColumnType::ALL.into_iter().find(is_named) {
        return Some(Equivalent::Type(ty));
    }
    Some(Equivalent::Nearest(match name {
        "bigint" | "int8" | "number" | "numeric" | "decimal" | "float" | "real"
        | "doubleprecision" => {
            "the only type of number is `integer`, which is whole and has 32 bits"
        }
        "bigserial" | "serial8" => {
            "the only type that numbers its rows is `serial`, which has 32 bits"
        }
        "timestamptz" | "timestampwithtimezone" => {
            "the only type with a time is `timestamp`, which has no time zone"
        }
        "time" => "the only type with a time is `timestamp`, which has a date too",
        _ => return None,
    }))
}

/// Returns the steps that express the SQL or Prisma `clauses` of a column in bfloo's terms.
pub(super) fn steps_for(clauses: &str) -> Vec<String> {
    let clauses = clauses.to_ascii_lowercase().replace(['_', '-'], " ");
    let has = |words: &[&str]| words.iter().any(|word| clauses.contains(word));
    let is_key = has(&["primary", "@id"]);
    let mut steps = Vec::new();
    if is_key || has(&["not null", "notnull"]) {
        steps.push("`nullable: false` under the column's `constraints`".to_owned());
    }
    if has(&["default"]) && !is_auto_increment(&clauses) {
        steps.push("the default under the column's `default`".to_owned());
    }
    for (is_there, ty) in [
        (is_key, "primary_key"),
        (has(&["unique"]), "unique"),
        (has(&["references", "@relation"]), "foreign_key"),
    ] {
        steps.extend(is_there.then(|| format!("a `{ty}` in the table's `constraints`")));
    }
    steps.extend(
        has(&["check"])
            .then(|| "bounds under the column's `constraints` in place of the check".to_owned()),
    );
    steps
}

fn is_auto_increment(text: &str) -> bool {
    let text = normalize_word(text);
    ["autoincrement", "identity", "nextval"].iter().any(|word| text.contains(word))
}

fn for_default(ty: &str, default: &str) -> Option<Hint> {
    let clock = match ColumnType::from_name(ty)?.properties().default {
        DefaultKind::Sequence => {
            return Some(Hint::Help(
                "remove `default`: a serial column numbers its rows by itself".to_owned(),
            ));
        }
        DefaultKind::Integer => {
            return is_auto_increment(default).then(|| Hint::Help(SERIAL.to_owned()));
        }
        DefaultKind::Clock(keyword) => keyword,
        DefaultKind::Text | DefaultKind::Boolean => return None,
    };
    match normalize_word(default).as_str() {
        "now" | "today" | "currentdate" | "currenttimestamp" | "localtimestamp" => {
            Some(Hint::Word(clock.to_owned()))
        }
        text if text.starts_with(|c: char| c.is_ascii_digit()) => {
            Some(Hint::Help("a default cannot be a fixed date or time".to_owned()))
        }
        _ => None,
    }
}

pub(super) fn help(context: &TableContext<'_>) -> Option<String> {
    match (context.owner, &context.path[..]) {
        (Owner::Column, ["constraints"]) => column_constraints(context.node),
        (Owner::Constraint, ["references"] | ["references", "table"]) => {
            let (table, columns) = reference(context.node.as_str()?)?;
            Some(format!(
                "write `references: {{table: {table}, columns: [{}]}}`",
                columns.join(", ")
            ))
        }
        _ => None,
    }
}

/// Returns the help for `constraints` that are written as SQL: `NOT NULL`, or a list of such
/// clauses.
fn column_constraints(value: Node<'_>) -> Option<String> {
    let clauses: Vec<_> = value.items().chain([value]).filter_map(Node::as_str).collect();
    let steps = steps_for(&clauses.join(" "));
    (!steps.is_empty()).then(|| format!("instead, write {}", list(steps, "and")))
}

/// Returns the table and the columns of `owner(a, b)` or `owner.a`.
fn reference(text: &str) -> Option<(&str, Vec<&str>)> {
    let (table, columns) = match text.trim().strip_suffix(')') {
        Some(call) => call.split_once('(')?,
        None => text.split_once('.').filter(|&(schema, _)| schema != "public")?,
    };
    let table = table.trim().trim_start_matches("public.");
    let columns: Vec<_> = columns.split(',').map(str::trim).collect();
    (is_name(table) && columns.iter().all(|column| is_name(column))).then_some((table, columns))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_that_a_definition_says_is_kept() {
        for (written, words) in [
            ("VARCHAR(80) NOT NULL", &["`text`", "value: 80", "nullable: false"][..]),
            ("int primary key auto_increment", &["`serial`", "`primary_key`", "nullable: false"]),
            ("Int @id @default(autoincrement())", &["`serial`", "`primary_key`"]),
            ("text default 'x' unique", &["`default`", "`unique`"]),
            ("String?", &["`text`", "nullable by default"]),
            ("text[]", &["no array types"]),
            ("bigint not null", &["32 bits"]),
        ] {
            let Some(Hint::Help(help)) = for_type(written) else { panic!("{written}") };
            assert!(words.iter().all(|word| help.contains(word)), "{written}: {help}");
        }
        assert_eq!(for_type("uuid"), None);
    }

    #[test]
    fn a_default_is_read_by_its_columns_type() {
        assert_eq!(for_default("integer", "autoincrement()"), Some(Hint::Help(SERIAL.into())));
        assert_eq!(for_default("date", "now()"), Some(Hint::Word("current_date".into())));
        assert_eq!(for_default("integer", "now()"), None);
    }

    #[test]
    fn a_reference_is_split_only_if_all_its_parts_are_names() {
        assert_eq!(reference("public.owner (a, b)"), Some(("owner", vec!["a", "b"])));
        assert_eq!(reference("owner.id"), Some(("owner", vec!["id"])));
        for text in ["owner", "public.owner", "owner()", "owner(id) ON DELETE CASCADE"] {
            assert_eq!(reference(text), None, "{text}");
        }
    }
}
