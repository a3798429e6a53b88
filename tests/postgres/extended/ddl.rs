//! A snapshot as the SQL that creates it. It knows nothing of the library, and avoids by other means
//! what hides a name.

use serde_json::Value;

use crate::extended_snapshots::list;

/// The function that [`statements`] need. It takes the names of a table's `NOT NULL`s out of the way.
pub(super) const SETUP: &str = "
CREATE FUNCTION pg_temp.number_not_nulls(relation regclass) RETURNS void LANGUAGE plpgsql AS $body$
DECLARE own record;
BEGIN
    FOR own IN SELECT oid, conname FROM pg_constraint WHERE conrelid = relation AND contype = 'n' LOOP
        EXECUTE format('ALTER TABLE %s RENAME CONSTRAINT %I TO %I', relation, own.conname, own.oid);
    END LOOP;
END $body$;";

/// Creates the enums and the tables, then all that names a column, and last the foreign keys.
pub(super) fn statements(snapshot: &Value) -> String {
    let mut phases: [Vec<String>; 3] = Default::default();
    for own in list(&snapshot["enums"]) {
        let values = joined(&own["values"], |value| literal(&value["name"]));
        phases[0].push(format!("CREATE TYPE {} AS ENUM ({values});", relation(&own["name"])));
        phases[2].extend(comment(own, &format!("TYPE {}", relation(&own["name"]))));
    }
    // A sequence gives way to a table of its name, but not the other way round.
    let tables = list(&snapshot["tables"]);
    phases[0]
        .extend(tables.clone().map(|own| format!("CREATE TABLE {} ();", relation(&own["name"]))));
    for table in tables {
        let name = relation(&table["name"]);
        let add = |own: &Value, body: String| {
            format!("ALTER TABLE {name} ADD CONSTRAINT {} {body};", identifier(own))
        };
        let columns = joined(&table["columns"], |own| format!("ADD {}", column(own)));
        phases[0].push(format!("ALTER TABLE {name} {columns};"));
        phases[0].push(format!("SELECT pg_temp.number_not_nulls({});", text_literal(&name)));
        phases[2].extend(comment(table, &format!("TABLE {name}")));
        for column in list(&table["columns"]) {
            phases[1].extend(bounds(column).map(|(own, check)| add(own, check)));
            phases[2]
                .extend(comment(column, &format!("COLUMN {name}.{}", identifier(&column["name"]))));
        }
        for own in list(&table["constraints"]) {
            phases[1 + usize::from(own["type"] == "foreign_key")].push(add(&own["name"], key(own)));
            phases[2].extend(comment(
                own,
                &format!("CONSTRAINT {} ON {name}", identifier(&own["name"])),
            ));
        }
        for own in list(&table["indexes"]) {
            phases[1].push(index(table, own));
            phases[2].extend(comment(own, &format!("INDEX {}", relation(&own["name"]))));
        }
    }
    phases.concat().join("\n")
}

pub(super) fn is_serial(column: &Value) -> bool {
    text(&column["type"]).ends_with("serial")
}

/// Returns the type of the elements of `column`, without a sequence.
pub(super) fn element_type(column: &Value) -> String {
    let name = match text(&column["type"]) {
        "enum" => return relation(&column["enum"]),
        "smallserial" => "smallint",
        "serial" => "integer",
        "bigserial" => "bigint",
        "double_precision" => "double precision",
        other => other,
    };
    let modifiers = ["length", "precision", "scale"].into_iter().filter_map(|key| column.get(key));
    let modifiers = modifiers.map(Value::to_string).collect::<Vec<_>>().join(",");
    if modifiers.is_empty() { name.to_owned() } else { format!("{name}({modifiers})") }
}

pub(super) fn stored_type(column: &Value) -> String {
    element_type(column) + if column["array"] == true { "[]" } else { "" }
}

fn column(column: &Value) -> String {
    let ty = if is_serial(column) { text(&column["type"]).to_owned() } else { stored_type(column) };
    let mut words = vec![identifier(&column["name"]), ty];
    words.extend(
        column.get("identity").map(|own| format!("GENERATED {} AS IDENTITY", keywords(own))),
    );
    words.extend(default(column).map(|own| format!("DEFAULT {own}")));
    words.extend((column["constraints"]["nullable"] == false).then(|| "NOT NULL".to_owned()));
    words.join(" ")
}

pub(super) fn default(column: &Value) -> Option<String> {
    let value = column.get("default").filter(|_| !is_serial(column))?;
    Some(match value.as_str() {
        Some("random_uuid") => "gen_random_uuid()".to_owned(),
        Some(word) if word.starts_with("current_") => word.to_owned(),
        _ => literal(value),
    })
}

/// Returns `value` without a type, so that it takes that of its column.
pub(super) fn literal(value: &Value) -> String {
    if value.is_null() { "NULL".to_owned() } else { text_literal(&external_text(value)) }
}

/// Returns the text that PostgreSQL parses as `value`.
pub(super) fn external_text(value: &Value) -> String {
    let element = |item: &Value| match item {
        Value::Null => "NULL".to_owned(),
        Value::Array(_) => external_text(item),
        _ => format!("\"{}\"", external_text(item).replace('\\', r"\\").replace('"', "\\\"")),
    };
    match value {
        Value::Array(_) => format!("{{{}}}", joined(value, element)),
        Value::String(text) => text.clone(),
        _ => value.to_string(),
    }
}

pub(super) fn text_literal(text: &str) -> String {
    format!("E'{}'", text.replace('\\', r"\\").replace('\'', "''").replace('\0', r"\000"))
}

/// A whole number needs no quotes, and may then be beyond its column's type.
fn operand(column: &Value, value: &Value) -> String {
    let is_whole = external_text(value).parse::<i64>().is_ok();
    let ty = column["type"].as_str().unwrap_or_default();
    let is_number = ["int", "serial", "numeric"].iter().any(|word| ty.contains(word));
    if is_whole && is_number && ty != "interval" { external_text(value) } else { literal(value) }
}

fn bounds(column: &Value) -> impl Iterator<Item = (&Value, String)> {
    let all = column["constraints"].as_object().into_iter().flatten();
    all.filter(|(key, _)| *key != "nullable").map(|(key, bound)| {
        let name = identifier(&column["name"]);
        let measure =
            if key.ends_with("length") { format!("pg_catalog.char_length({name})") } else { name };
        let relation = if key.starts_with("min") { ">=" } else { "<=" };
        (
            &bound["name"],
            format!("CHECK ({measure} {relation} {})", operand(column, &bound["value"])),
        )
    })
}

fn key(own: &Value) -> String {
    let head = format!("{} ({})", keywords(&own["type"]), joined(&own["columns"], identifier));
    let Some(target) = own.get("references") else { return head };
    let deferrable =
        own.get("deferrable").map(|time| format!("DEFERRABLE INITIALLY {}", text(time)));
    format!(
        "{head} REFERENCES {} ({}) ON DELETE {} ON UPDATE {} {}",
        relation(&target["table"]),
        joined(&target["columns"], identifier),
        keywords(&own["on_delete"]),
        keywords(&own["on_update"]),
        deferrable.unwrap_or_default()
    )
}

fn index(table: &Value, own: &Value) -> String {
    let column = |item: &Value| {
        let option = |key, before| item.get(key).map(|word| format!(" {before} {}", text(word)));
        let options = [option("operator_class", ""), option("order", ""), option("nulls", "NULLS")];
        identifier(item.get("name").unwrap_or(item))
            + &options.into_iter().flatten().collect::<String>()
    };
    let condition = |condition: &Value| {
        let column = list(&table["columns"]).find(|own| own["name"] == condition["column"]);
        let value = || operand(column.unwrap_or(&Value::Null), &condition["value"]);
        let test = match text(&condition["test"]) {
            "equals" => format!("= {}", value()),
            "not_equals" => format!("<> {}", value()),
            _ => keywords(&condition["test"]),
        };
        format!("{} {test}", identifier(&condition["column"]))
    };
    let conditions = list(&own["where"]).map(condition).collect::<Vec<_>>().join(" AND ");
    format!(
        "CREATE {} INDEX {} ON {} USING {} ({}) {} {conditions};",
        if own["unique"] == true { "UNIQUE" } else { "" },
        identifier(&own["name"]),
        relation(&table["name"]),
        own["method"].as_str().unwrap_or("btree"),
        joined(&own["columns"], column),
        if conditions.is_empty() { "" } else { "WHERE" }
    )
}

fn comment(object: &Value, subject: &str) -> Option<String> {
    Some(format!("COMMENT ON {subject} IS {};", literal(object.get("description")?)))
}

pub(super) fn relation(name: &Value) -> String {
    format!("public.{}", identifier(name))
}

pub(super) fn identifier(name: &Value) -> String {
    format!("\"{}\"", text(name).replace('"', "\"\""))
}

fn keywords(word: &Value) -> String {
    text(word).replace('_', " ")
}

fn joined(items: &Value, write: impl Fn(&Value) -> String) -> String {
    list(items).map(write).collect::<Vec<_>>().join(", ")
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}
