//! SQL that fills tables with rows, and reads them back.

use std::fmt::Write as _;

use fastrand::Rng;
use serde_json::Value;

use crate::ddl::list;
use crate::snapshots::pick;

/// Returns literals of the type `ty`, as a real table has them. They are few, so that they repeat
/// and match.
pub(crate) fn literals(ty: &str) -> &'static [&'static str] {
    match ty {
        "integer" => &["0", "1", "1", "2", "-3", "80", "-2147483648"],
        "boolean" => &["true", "false"],
        "date" => {
            &["'2026-05-04'", "'2026-05-05'", "'2011-12-30'", "'infinity'", "'0044-03-15 BC'"]
        }
        "timestamp" => &[
            "'2026-05-04'",
            "'2026-05-04 08:15'",
            "'2011-12-30 08:15:00.25'",
            "'-infinity'",
            "'4713-01-01 00:00:00.000001 BC'",
        ],
        _ => &["'1'", "'x'", "''", "'04/03/2024'", "'today'", "repeat('y', 80)"],
    }
}

/// Returns texts that convert to the type `ty`, in the spellings that people and programs use.
pub(crate) fn spellings(ty: &str) -> &'static [&'static str] {
    match ty {
        "integer" => &["'1'", "'01'", "'00501'", "' 42 '", "'+7'"],
        "boolean" => &["'true'", "'false'", "'yes'", "'OFF'", "'1'"],
        "date" | "timestamp" => &[
            "'2026-05-04'",
            "'2026/05/04'",
            "' 2026-05-04 08:15'",
            "'2026-05-04T23:15:00-07:00'",
            "'Infinity'",
        ],
        _ => literals("text"),
    }
}

pub(crate) fn name(object: &Value) -> String {
    object["name"].to_string()
}

pub(crate) fn storage(column: &Value) -> &str {
    column["type"].as_str().filter(|&ty| ty != "serial").unwrap_or("integer")
}

/// Returns an expression for the sorted rows of `table`, each as its `values`.
pub(crate) fn rows(table: &Value, values: impl Iterator<Item = String>) -> String {
    let row = format!("ARRAY[{}]::text[]::text", values.collect::<Vec<_>>().join(", "));
    format!("(SELECT string_agg({row}, '' ORDER BY {row}) FROM public.{})", name(table))
}

/// Returns SQL that tries to insert rows into `tables`. Most columns of text get texts that convert
/// to the type which they have in `later`.
pub(crate) fn inserts(rng: &mut Rng, tables: &Value, later: &Value) -> String {
    let convertible = rng.u8(..4) > 0;
    let mut sql = String::from("DO $rows$ BEGIN\n");
    for table in (0..8).flat_map(|_| list(tables)) {
        let value = |column: &Value| {
            let retyped = same_id(later, table).and_then(|new| same_id(&new["columns"], column));
            let values = match retyped {
                Some(new) if convertible && column["type"] == "text" => spellings(storage(new)),
                _ => literals(storage(column)),
            };
            let may_be_null =
                column["type"] != "serial" && column["constraints"]["nullable"] != false;
            if may_be_null && rng.u8(..5) == 0 { "NULL" } else { pick(rng, values) }
        };
        let values = list(&table["columns"]).map(value).collect::<Vec<_>>().join(", ");
        writeln!(
            sql,
            "BEGIN INSERT INTO public.{} VALUES ({values}); \
             EXCEPTION WHEN integrity_constraint_violation THEN NULL; END;",
            name(table)
        )
        .unwrap();
    }
    sql + "END $rows$;\n"
}

pub(crate) fn same_id<'a>(candidates: &'a Value, object: &Value) -> Option<&'a Value> {
    list(candidates).find(|candidate| candidate["id"] == object["id"])
}
