//! SQL that fills tables with rows, and that checks what a migration has made of those.

use std::fmt::Write as _;

use fastrand::Rng;
use serde_json::{Value, json};

use super::ddl::{self, identifier, is_serial, relation, text_literal};
use crate::extended_snapshots::list;
use crate::snapshots::pick;

/// `pg_temp.is_kept` says whether two results of [`contents`] hold the same values. A value is kept if
/// it has its old text, or converts back to that.
pub(super) const SETUP: &str = "
CREATE FUNCTION pg_temp.converts_back(before text, after text, old text, new text) RETURNS boolean LANGUAGE plpgsql AS $body$
DECLARE way text; result text;
BEGIN
    IF before IS NOT DISTINCT FROM after THEN RETURN true; END IF;
    FOREACH way IN ARRAY ARRAY['', '::text', '::integer'] LOOP
        BEGIN
            EXECUTE format('SELECT %L::%s%s::%s::text', after, new, way, old) INTO result;
            IF result = before THEN RETURN true; END IF;
        EXCEPTION WHEN data_exception OR cannot_coerce OR feature_not_supported THEN NULL;
        END;
    END LOOP;
    RETURN false;
END $body$;

CREATE FUNCTION pg_temp.is_kept(before jsonb, after jsonb, old text, new text, labels jsonb) RETURNS boolean LANGUAGE sql AS $body$
    SELECT before -> 0 = after -> 0 AND NOT EXISTS (
        SELECT FROM ROWS FROM (jsonb_array_elements_text(before -> 1), jsonb_array_elements_text(after -> 1)) AS own (one, other)
        WHERE NOT pg_temp.converts_back(coalesce(labels ->> one, one), other, old, new)
    )
$body$;
SET TimeZone = 'UTC';";

/// Returns texts of values of `ty`, as a real table has them and at its limits. A modifier may refuse
/// some.
#[rustfmt::skip]
fn texts(ty: &str) -> &'static [&'static str] {
    match ty {
        "text" | "varchar" | "char" => &["1", "a", "new", "a ", "abc  ", "abcd", ""],
        "smallint" | "smallserial" => &["1", "0", "80", "-32768"],
        "integer" | "serial" => &["1", "0", "3", "16777217", "-2147483648"],
        "bigint" | "bigserial" => &["1", "0", "40000", "9007199254740993", "-9223372036854775808"],
        "numeric" => &["1", "0.1", "999.94", "999.99", "NaN", "12345678901234567891", "1e-50", "-Infinity"],
        "real" => &["1", "0.1", "0.3333333", "-1.17549435e-38", "3e38", "NaN"],
        "double_precision" => &["1", "0.1", "0.30000000000000004", "-2.2250738585072014e-308", "Infinity"],
        "boolean" => &["true", "false"],
        "date" => &["2026-05-04", "2011-12-30", "0044-03-15 BC", "infinity"],
        "time" => &["08:15", "23:59:59.999999", "24:00"],
        "timestamp" => &["2026-05-04", "2026-05-04 08:15:00.25", "4713-01-01 00:00:00.000001 BC", "-infinity"],
        "timestamptz" => &["2026-05-04 00:00+00", "2026-05-04 23:15:00.25-07", "4713-01-01 00:00:00.000001+00 BC", "infinity"],
        "interval" => &["1 day", "24:00", "-1 days -02:00:00.25", "1 year -1 day"],
        "uuid" => &["a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11", "00000000-0000-0000-0000-000000000000"],
        "json" | "jsonb" => &["1", "1.50", "true", "null", "{\"b\":1,\"a\":2} ", "\"\\u0000\""],
        "bytea" => &["\\x00ff5c", "a", ""],
        "inet" => &["192.0.2.7/24", "192.0.2.0/24", "1111:2222:3333:4444:5555:6666:7777:8888"],
        "cidr" => &["192.0.2.0/24", "::/0"],
        _ => &["red:1 fox:2", ""],
    }
}

/// Returns texts that people and programs have in a column of text that is to become one of `ty`.
fn spellings(ty: &str) -> &'static [&'static str] {
    match ty {
        "date" | "timestamp" | "timestamptz" => &["2026/05/04 08:15 EST", "04/03/2024", "today"],
        "time" => &["08:15+02", "now"],
        "interval" => &["-1 2:03:04", "x"],
        "uuid" => &["A0EEBC999C0B4EF8BB6D6BB9BD380A11", "x"],
        "boolean" => &["yes", "x"],
        _ => &["007", "x"],
    }
}

/// Returns literals for `column` of `snapshot`. Those of a text suit the column that it becomes `later`.
pub(super) fn samples(column: &Value, later: &Value, snapshot: &Value) -> Vec<String> {
    let [ty, later] = [column, later].map(|own| own["type"].as_str().unwrap());
    let is_text = |ty| texts(ty) == texts("text");
    let values: Vec<Value> =
        match list(&snapshot["enums"]).find(|own| own["name"] == column["enum"]) {
            Some(own) => list(&own["values"]).map(|value| value["name"].clone()).collect(),
            None if is_text(ty) && !is_text(later) && later != "enum" => {
                texts(later).iter().chain(spellings(later)).map(|&text| json!(text)).collect()
            }
            None => texts(ty).iter().map(|&text| json!(text)).collect(),
        };
    if column["array"] != true {
        return values.iter().map(ddl::literal).collect();
    }
    let first = values.first().cloned().unwrap_or_default();
    let matrix = format!("[0:1][1:1]={}", ddl::external_text(&json!([[first], [first]])));
    let lists =
        values.into_iter().map(|value| json!([value])).chain([json!([]), json!([first, null])]);
    lists.map(|own| ddl::literal(&own)).chain([text_literal(&matrix)]).collect()
}

/// Returns PL/pgSQL that tries to insert `values` into `table`, and goes on if the table refuses them.
pub(super) fn try_insert(table: &Value, values: &str) -> String {
    let statement = format!(
        "INSERT INTO {} OVERRIDING SYSTEM VALUE VALUES ({values})",
        relation(&table["name"])
    );
    format!(
        "BEGIN EXECUTE {}; EXCEPTION WHEN integrity_constraint_violation OR data_exception THEN NULL; END;\n",
        text_literal(&statement)
    )
}

/// Two snapshots, whose objects are matched by this key.
pub(super) struct Snapshots<'a> {
    pub old: &'a Value,
    pub new: &'a Value,
    pub key: &'a str,
}

impl<'a> Snapshots<'a> {
    fn counterpart(&self, old: &Value, candidates: &'a Value) -> Option<&'a Value> {
        list(candidates).find(|new| new[self.key] == old[self.key])
    }

    /// Returns the table and the column that `column` of `table` becomes.
    fn later(&self, table: &Value, column: &Value) -> Option<(&'a Value, &'a Value)> {
        let table = self.counterpart(table, &self.new["tables"])?;
        Some((table, self.counterpart(column, &table["columns"])?))
    }

    pub(super) fn inserts(&self, rng: &mut Rng) -> String {
        let mut sql = String::from("SET CONSTRAINTS ALL IMMEDIATE; DO $rows$ BEGIN\n");
        for table in (0..6).flat_map(|_| list(&self.old["tables"])) {
            let value = |column: &Value| {
                let later = self.later(table, column).map_or(column, |(_, later)| later);
                let mut values = samples(column, later, self.old);
                // The first values suit most types, and so match across a foreign key.
                values.truncate(pick(rng, &[2, 20]));
                let is_required =
                    column["constraints"]["nullable"] == false || sequence_kind(column).is_some();
                values.extend((!is_required || values.is_empty()).then(|| "NULL".to_owned()));
                pick(rng, &values)
            };
            sql += &try_insert(
                table,
                &list(&table["columns"]).map(value).collect::<Vec<_>>().join(", "),
            );
        }
        sql + "END $rows$;\n"
    }

    /// Returns SQL for before the migration, and SQL for after it that raises `kept` or `changed`.
    pub(super) fn checks(&self) -> [String; 2] {
        let (mut before, mut after, mut sequences) =
            (Vec::new(), vec!["true".to_owned()], String::new());
        let columns = list(&self.old["tables"])
            .flat_map(|table| list(&table["columns"]).map(move |own| (table, own)));
        for (position, (table, old)) in columns.enumerate() {
            let stored = format!("current_setting('test.rows', false)::jsonb -> {position}");
            before.push(contents(table, old));
            let Some((table, new)) = self.later(table, old) else {
                after.push(format!("{stored} -> 0 = '[]'"));
                continue;
            };
            let [old_type, new_type] = [old, new].map(|own| {
                text_literal(&if own["type"] == "enum" {
                    "text".to_owned()
                } else {
                    ddl::element_type(own)
                })
            });
            let (now, labels) =
                (contents(table, new), text_literal(&self.labels(old, new).to_string()));
            after.push(format!(
                "pg_temp.is_kept({stored}, {now}, {old_type}, {new_type}, {labels})"
            ));
            if sequence_kind(new).is_some() && sequence_kind(new) != sequence_kind(old) {
                let (table, name) = (relation(&table["name"]), &new["name"]);
                let sequence = format!(
                    "pg_get_serial_sequence({}, {})",
                    text_literal(&table),
                    ddl::literal(name)
                );
                let largest = format!(
                    "(SELECT greatest(max(own.{}), 0) FROM {table} AS own)",
                    identifier(name)
                );
                let last = format!("coalesce(pg_sequence_last_value({sequence}::regclass), 0)");
                writeln!(sequences, "IF {last} <> {largest} THEN RAISE 'wrong sequence'; END IF;")
                    .unwrap();
            }
        }
        [
            format!(
                "SELECT set_config('test.rows', jsonb_build_array({})::text, true);\n",
                before.join(", ")
            ),
            format!(
                "SET TimeZone = 'UTC'; DO $check$ BEGIN {sequences} \
                 RAISE '%', CASE WHEN {} THEN 'kept' ELSE 'changed' END; END $check$;",
                after.join("\nAND ")
            ),
        ]
    }

    /// Maps the old names of values to the new ones, if both columns have the same enum.
    fn labels(&self, old: &Value, new: &Value) -> Value {
        let before = list(&self.old["enums"]).find(|own| own["name"] == old["enum"]);
        let pair = before.and_then(|own| Some((own, self.counterpart(own, &self.new["enums"])?)));
        let Some((before, after)) = pair.filter(|(_, after)| after["name"] == new["enum"]) else {
            return json!({});
        };
        let label = |value: &Value| {
            let later = self
                .counterpart(value, &after["values"])
                .map_or(json!("(removed)"), |own| own["name"].clone());
            (value["name"].as_str().unwrap().to_owned(), later)
        };
        list(&before["values"]).map(label).collect()
    }
}

fn sequence_kind(column: &Value) -> Option<&'static str> {
    is_serial(column).then_some("serial").or(column.get("identity").map(|_| "identity"))
}

/// Returns an expression for the dimensions of each row's value in `column`, and the texts of all
/// elements. A value that is no array counts as an array of one.
pub(super) fn contents(table: &Value, column: &Value) -> String {
    let (table, name) = (relation(&table["name"]), format!("own.{}", identifier(&column["name"])));
    let array = if column["array"] == true {
        name
    } else {
        format!("CASE WHEN {name} IS NOT NULL THEN ARRAY[{name}] END")
    };
    format!(
        "jsonb_build_array(\
         ARRAY(SELECT coalesce(array_dims({array}), cardinality({array})::text) FROM {table} AS own ORDER BY own.ctid), \
         ARRAY(SELECT element::text FROM {table} AS own, unnest({array}) WITH ORDINALITY AS listed (element, place) \
         ORDER BY own.ctid, place))"
    )
}
