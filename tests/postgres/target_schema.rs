//! Runs SQL that is aimed at one schema, beside tables of the same names in another.

use serde_json::{Value, json};
use spec::{Code, Input, Kind, MatchBy, SqlOptions};

use crate::migrations::{create, diff};
use crate::{ATTEMPT, ask_postgresql};

/// Raises each column of the users' schemas, and the session's `search_path`.
const COLUMNS: &str = "
DO $check$ BEGIN RAISE '%; %', (
    SELECT string_agg(table_schema || '.' || column_name || ' ' || data_type, ', ' ORDER BY table_schema, column_name)
    FROM information_schema.columns WHERE table_schema NOT IN ('pg_catalog', 'information_schema')
), current_setting('search_path'); END $check$;";

fn table(name: &str, columns: &[(&str, &str)]) -> Value {
    let column = |(id, (name, ty))| json!({"id": id, "name": name, "type": ty});
    let columns: Vec<_> = (1..).zip(columns.iter().copied()).map(column).collect();
    json!([{"id": 1, "name": name, "columns": columns}])
}

#[test]
#[ignore = "needs the same as the other tests"]
fn the_statements_change_the_target_schema_and_no_other() {
    let (mut scripts, mut expected) = (Vec::new(), Vec::new());
    for (schema, name) in
        [("Tenant", "users"), ("A \"b\", 'c' $$ \\", "users"), ("Tenant", "pg_class")]
    {
        let old = table(name, &[("id", "integer"), ("fax", "text")]);
        let changes = diff(&old, &table(name, &[("id", "serial")]), MatchBy::Id).unwrap();
        let changes = changes.allow(Code::find("data-loss").unwrap());
        let options = SqlOptions::default().target_schema(schema).unwrap();
        let input = Input::read("", old.to_string().as_bytes()).unwrap();
        let creation = input.sql_with(Some(Kind::Tables), &options).unwrap();
        let migration = changes.sql_with(&options).unwrap();
        scripts.push(format!("{}{creation}{migration}{COLUMNS}", create(&old)));
        expected.push(format!(
            "{schema}.id integer, public.fax text, public.id integer; \"$user\", public"
        ));

        // Where the target lacks the table, that of `public` must not stand in for it.
        if name == "users" {
            scripts.push(format!("{}{migration}{COLUMNS}", create(&old)));
            expected.push("relation \"users\" does not exist".to_owned());
        }
    }
    assert_eq!(ask_postgresql(ATTEMPT, "attempt", &scripts), expected);
}

#[test]
#[ignore = "needs the same as the other tests"]
fn a_role_that_may_not_create_schemas_can_fill_one_that_exists() {
    let options = SqlOptions::default().target_schema("own").unwrap();
    let input =
        Input::read("", table("users", &[("id", "serial")]).to_string().as_bytes()).unwrap();
    let creation = input.sql_with(Some(Kind::Tables), &options).unwrap();
    let script = format!(
        "CREATE ROLE tenant; CREATE SCHEMA own AUTHORIZATION tenant; SET ROLE tenant;\n{creation}{COLUMNS}"
    );
    assert_eq!(
        ask_postgresql(ATTEMPT, "attempt", &[script]),
        ["own.id integer; \"$user\", public"]
    );
}
