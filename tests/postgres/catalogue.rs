//! What PostgreSQL's catalogue has after some SQL, and what it should have for some tables.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::ddl::list;

/// Creates `pg_temp.catalogue`, which has a row for each fact that a file states.
pub(crate) const VIEW: &str = r"
CREATE FUNCTION pg_temp.value_of(expression pg_catalog.text) RETURNS pg_catalog.text LANGUAGE plpgsql AS $body$
DECLARE result pg_catalog.text;
BEGIN
    IF expression LIKE 'nextval(%' THEN RETURN 'serial'; END IF;
    IF expression LIKE 'CURRENT_%' OR expression IS NULL THEN RETURN lower(expression); END IF;
    EXECUTE 'SELECT (' || expression || ')::text' INTO result;
    RETURN result;
END $body$;

CREATE FUNCTION pg_temp.names(relation oid, numbers smallint[]) RETURNS json LANGUAGE sql AS $body$
    SELECT json_agg(attname ORDER BY place) FROM unnest(numbers) WITH ORDINALITY AS listed (number, place)
    JOIN pg_attribute ON attrelid = relation AND attnum = number
$body$;

CREATE VIEW pg_temp.catalogue AS
WITH own AS (SELECT oid, relname FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind = 'r')
SELECT json_build_array(relname, obj_description(oid, 'pg_class')) AS fact FROM own
UNION ALL
SELECT json_build_array(relname, attnum, attname, format_type(atttypid, NULL), attnotnull,
    pg_temp.value_of(pg_get_expr(adbin, adrelid)), col_description(own.oid, attnum))
FROM own JOIN pg_attribute ON attrelid = own.oid AND attnum > 0
LEFT JOIN pg_attrdef ON adrelid = own.oid AND adnum = attnum
UNION ALL
SELECT json_build_array(own.relname, conname, contype, pg_temp.names(conrelid, conkey), CASE contype
    WHEN 'f' THEN json_build_array(other.relname, pg_temp.names(confrelid, confkey), confdeltype, confupdtype)
    WHEN 'c' THEN to_json(regexp_match(pg_get_expr(conbin, conrelid), '([<>]=) ''?(-?\d+)'))
    END, obj_description(pg_constraint.oid, 'pg_constraint'))
FROM own JOIN pg_constraint ON conrelid = own.oid AND contype <> 'n' LEFT JOIN own AS other ON other.oid = confrelid;";

/// `pg_temp.facts(ddl)` runs SQL, reads `pg_temp.catalogue` as a JSON list, and undoes it all.
pub(crate) const FACTS: &str = "
CREATE FUNCTION pg_temp.facts(ddl text) RETURNS text LANGUAGE plpgsql AS $body$
DECLARE path text := current_setting('search_path');
BEGIN
    EXECUTE ddl;
    ASSERT path = current_setting('search_path');
    RAISE '%', (SELECT coalesce(jsonb_agg(fact), '[]') FROM pg_temp.catalogue);
EXCEPTION WHEN OTHERS THEN
    RETURN SQLERRM;
END $body$;";

/// Asserts that two answers of [`FACTS`] have the same facts. The first is that for `script`.
pub(crate) fn assert_same(found: &str, expected: &str, script: &str) {
    let [found, expected] = [found, expected].map(|answer| {
        let facts: Vec<Value> =
            serde_json::from_str(answer).unwrap_or_else(|_| panic!("{answer}\n{script}"));
        facts.iter().map(Value::to_string).collect::<BTreeSet<_>>()
    });
    let unlike: Vec<_> = found.symmetric_difference(&expected).collect();
    assert!(unlike.is_empty(), "{unlike:#?}\n{script}");
}

/// Returns the facts that [`VIEW`] should have for `tables`.
pub(crate) fn expected(tables: &Value) -> Vec<Value> {
    let mut facts = Vec::new();
    for table in list(tables) {
        let name = &table["name"];
        facts.push(json!([name, description(table)]));
        for (column, number) in list(&table["columns"]).zip(1..) {
            let is_required =
                column["constraints"]["nullable"] == false || column["type"] == "serial";
            facts.push(json!([
                name,
                number,
                column["name"],
                type_of(column),
                is_required,
                default(column),
                description(column)
            ]));
            for (key, bound) in column["constraints"]
                .as_object()
                .into_iter()
                .flatten()
                .filter(|(key, _)| *key != "nullable")
            {
                let check =
                    [if key.starts_with("min") { ">=" } else { "<=" }, &bound["value"].to_string()]
                        .map(str::to_owned);
                facts.push(json!([name, bound["name"], "c", [column["name"]], check, null]));
            }
        }
        for key in list(&table["constraints"]) {
            let target = key.get("references").map(|to| {
                json!([
                    to["table"],
                    to["columns"],
                    action(&key["on_delete"]),
                    action(&key["on_update"])
                ])
            });
            facts.push(json!([
                name,
                key["name"],
                key["type"].as_str().unwrap()[..1],
                key["columns"],
                target,
                description(key)
            ]));
        }
    }
    facts
}

/// An empty comment is none.
fn description(map: &Value) -> Option<&str> {
    map["description"].as_str().filter(|text| !text.is_empty())
}

fn type_of(column: &Value) -> &str {
    match column["type"].as_str().unwrap() {
        "serial" => "integer",
        "timestamp" => "timestamp without time zone",
        other => other,
    }
}

fn default(column: &Value) -> Option<String> {
    match &column["default"] {
        _ if column["type"] == "serial" => Some("serial".to_owned()),
        Value::Null => None,
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => number.as_f64().map(|number| number.to_string()),
        other => Some(other.to_string()),
    }
}

fn action(word: &Value) -> &str {
    match word.as_str().unwrap() {
        "no_action" => "a",
        "set_null" => "n",
        "set_default" => "d",
        other => &other[..1],
    }
}
