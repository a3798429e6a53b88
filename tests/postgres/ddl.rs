//! Tables as the SQL that creates them. It knows nothing of the library.

use serde_json::Value;

/// First the tables with their columns, then bounds and keys, then foreign keys.
pub(crate) fn statements(tables: &Value) -> String {
    let mut tables: Vec<_> = list(tables).collect();
    // A sequence gives way to a table of its name, but not the other way round.
    tables.sort_by_key(|table| !text(&table["name"]).ends_with("_seq"));
    let mut phases: [Vec<String>; 3] = Default::default();
    for table in tables {
        let name = relation(&table["name"]);
        let columns: Vec<_> = list(&table["columns"]).map(column).collect();
        phases[0].push(format!("CREATE TABLE {name} ({});", columns.join(", ")));
        let add = |own: &Value, body: String| {
            format!("ALTER TABLE {name} ADD CONSTRAINT {} {body};", identifier(own))
        };
        for column in list(&table["columns"]) {
            phases[1].extend(bounds(column).map(|(own, check)| add(own, check)));
        }
        for constraint in list(&table["constraints"]) {
            let phase = if constraint["type"] == "foreign_key" { 2 } else { 1 };
            phases[phase].push(add(&constraint["name"], key(constraint)));
        }
    }
    phases.concat().join("\n")
}

fn column(column: &Value) -> String {
    let default = match column.get("default") {
        None => String::new(),
        Some(_) if column["type"] == "serial" => String::new(),
        Some(Value::String(text)) if column["type"] == "text" => {
            format!(
                " DEFAULT E'{}'",
                text.replace('\\', r"\\").replace('\'', "''").replace('\0', r"\000")
            )
        }
        Some(Value::String(keyword)) => format!(" DEFAULT {keyword}"),
        Some(value) => format!(" DEFAULT {value}"),
    };
    let not_null = if column["constraints"]["nullable"] == false { " NOT NULL" } else { "" };
    format!("{} {}{default}{not_null}", identifier(&column["name"]), text(&column["type"]))
}

/// The name and the check of each bound.
fn bounds(column: &Value) -> impl Iterator<Item = (&Value, String)> {
    let kinds = [
        ("min_length", "char_length", ">="),
        ("max_length", "char_length", "<="),
        ("min_value", "", ">="),
        ("max_value", "", "<="),
    ];
    kinds.into_iter().filter_map(|(key, measure, relation)| {
        let bound = column["constraints"].get(key)?;
        Some((
            &bound["name"],
            format!(
                "CHECK ({measure}({}) {relation} {})",
                identifier(&column["name"]),
                bound["value"]
            ),
        ))
    })
}

fn key(constraint: &Value) -> String {
    let names = |names: &Value| list(names).map(identifier).collect::<Vec<_>>().join(", ");
    let words = |key: &str| text(&constraint[key]).replace('_', " ");
    let head = format!("{} ({})", words("type"), names(&constraint["columns"]));
    let Some(target) = constraint.get("references") else { return head };
    let (table, columns) = (relation(&target["table"]), names(&target["columns"]));
    format!(
        "{head} REFERENCES {table} ({columns}) ON DELETE {} ON UPDATE {}",
        words("on_delete"),
        words("on_update")
    )
}

/// With its schema, so that it cannot be taken for a system catalogue.
fn relation(name: &Value) -> String {
    format!("public.{}", identifier(name))
}

fn identifier(name: &Value) -> String {
    format!("\"{}\"", text(name))
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

pub(crate) fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}
