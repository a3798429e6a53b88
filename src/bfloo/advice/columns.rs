//! A column's type and default, as SQL and Prisma write them.

use spec_document::words::{letters, list};

use super::keys::SERIAL;
use super::place::{Owner, Place};
use super::tip::Tip;

pub(super) fn tip(place: &Place<'_>) -> Option<Tip> {
    match (place.owner, &place.path[..]) {
        (Owner::Column, ["type"]) => for_type(place.node.as_str()?),
        (Owner::Column, ["default"]) => for_default(place.ty(), &place.node.shown()),
        _ => None,
    }
}

fn for_type(written: &str) -> Option<Tip> {
    let lower = written.trim().to_ascii_lowercase();
    if lower.contains('[') || lower.split_whitespace().any(|word| word == "array") {
        return Some(Tip::Help(
            "there are no array types: give the values a table of their own".to_owned(),
        ));
    }
    let (ty, clauses) = split_clauses(&lower);
    let (name, argument) =
        ty.trim_end_matches('?').split_once('(').unwrap_or((ty.trim_end_matches('?'), ""));
    let ours = match our_type(&letters(name))? {
        Ok(ours) => ours,
        Err(nearest) => return Some(Tip::Help(nearest.to_owned())),
    };
    let mut steps = steps_for(clauses);
    match argument.trim_end_matches(')').trim().parse::<u32>() {
        Ok(length) if ours == "text" => steps
            .insert(0, format!("`max_length: {{name: …, value: {length}}}` under `constraints`")),
        _ => {}
    }
    let ours = if ours == "integer" && is_counted(clauses) { "serial" } else { ours };
    Some(if !steps.is_empty() {
        Tip::Help(format!("write `{ours}`, with {}", list(steps, "and")))
    } else if ty.ends_with('?') {
        Tip::Help(format!("write `{ours}`: a column is nullable by default"))
    } else {
        Tip::Word(ours.to_owned())
    })
}

/// The type in a column's definition, and what follows it.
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

/// Our type with the same meaning, or what comes nearest.
fn our_type(name: &str) -> Option<Result<&'static str, &'static str>> {
    Some(match name {
        "text" | "varchar" | "char" | "character" | "charactervarying" | "nvarchar" | "string"
        | "str" => Ok("text"),
        "integer" | "int" | "int4" | "int2" | "smallint" => Ok("integer"),
        "serial" | "serial4" | "smallserial" | "autoincrement" => Ok("serial"),
        "boolean" | "bool" => Ok("boolean"),
        "date" => Ok("date"),
        "timestamp" | "datetime" | "timestampwithouttimezone" => Ok("timestamp"),
        "bigint" | "int8" | "number" | "numeric" | "decimal" | "float" | "real"
        | "doubleprecision" => {
            Err("the only type of number is `integer`, which is whole and has 32 bits")
        }
        "bigserial" | "serial8" => {
            Err("the only type that numbers its rows is `serial`, which has 32 bits")
        }
        "timestamptz" | "timestampwithtimezone" => {
            Err("the only type with a time is `timestamp`, which has no time zone")
        }
        "time" => Err("the only type with a time is `timestamp`, which has a date too"),
        _ => return None,
    })
}

/// How to say what the SQL or Prisma `clauses` of a column say.
pub(super) fn steps_for(clauses: &str) -> Vec<String> {
    let clauses = clauses.to_ascii_lowercase().replace(['_', '-'], " ");
    let has = |words: &[&str]| words.iter().any(|word| clauses.contains(word));
    let is_key = has(&["primary", "@id"]);
    let mut steps = Vec::new();
    if is_key || has(&["not null", "notnull"]) {
        steps.push("`nullable: false` under the column's `constraints`".to_owned());
    }
    if has(&["default"]) && !is_counted(&clauses) {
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

fn is_counted(text: &str) -> bool {
    let text = letters(text);
    ["autoincrement", "identity", "nextval"].iter().any(|word| text.contains(word))
}

fn for_default(ty: &str, default: &str) -> Option<Tip> {
    let clock = match ty {
        "serial" => {
            return Some(Tip::Help(
                "remove `default`: a serial column numbers its rows by itself".to_owned(),
            ));
        }
        "integer" => return is_counted(default).then(|| Tip::Help(SERIAL.to_owned())),
        "date" => "current_date",
        "timestamp" => "current_timestamp",
        _ => return None,
    };
    match letters(default).as_str() {
        "now" | "today" | "currentdate" | "currenttimestamp" | "localtimestamp" => {
            Some(Tip::Word(clock.to_owned()))
        }
        text if text.starts_with(|c: char| c.is_ascii_digit()) => {
            Some(Tip::Help("a default cannot be a fixed date or time".to_owned()))
        }
        _ => None,
    }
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
            let Some(Tip::Help(help)) = for_type(written) else { panic!("{written}") };
            assert!(words.iter().all(|word| help.contains(word)), "{written}: {help}");
        }
        assert_eq!(for_type("uuid"), None);
    }

    #[test]
    fn a_default_is_read_by_its_columns_type() {
        assert_eq!(for_default("integer", "autoincrement()"), Some(Tip::Help(SERIAL.into())));
        assert_eq!(for_default("date", "now()"), Some(Tip::Word("current_date".into())));
        assert_eq!(for_default("integer", "now()"), None);
    }
}
