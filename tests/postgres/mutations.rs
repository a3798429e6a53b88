//! Small changes that may make valid tables invalid.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::ddl::list;
use crate::snapshots::{add_constraint, pick};

/// Makes one change, if the tables have a place for the one that is drawn.
pub(crate) fn mutate(rng: &mut Rng, tables: &mut Value) -> Option<()> {
    let name = any_name(rng, tables)?;
    let table = one_of(rng, tables)?;
    let column_name = rng.choice(table["columns"].as_array()?)?["name"].clone();
    match rng.u8(..13) {
        0 => table["name"] = name,
        1 => one_of(rng, &mut table["columns"])?["name"] = name,
        2 | 3 => one_of(rng, table.get_mut("constraints")?)?["name"] = name,
        4 => {
            let bounds =
                one_of(rng, &mut table["columns"])?.get_mut("constraints")?.as_object_mut()?;
            bounds.values_mut().find(|bound| bound.is_object())?["name"] = name;
        }
        5 => {
            let system = ["xmin", "xmax", "cmin", "cmax", "ctid", "tableoid"];
            let column = json!({"id": 99, "name": pick(rng, &system), "type": "integer"});
            table["columns"].as_array_mut()?.push(column);
        }
        6 => table["columns"]
            .as_array_mut()?
            .push(json!({"id": 99, "name": "nul", "type": "text", "default": "a\0b"})),
        7 => {
            let kind = pick(rng, &["primary_key", "unique"]);
            add_constraint(
                table,
                json!({"id": 99, "name": name, "type": kind, "columns": [column_name]}),
            );
        }
        8 => one_of(rng, table.get_mut("constraints")?)?["columns"]
            .as_array_mut()?
            .push(pick(rng, &[column_name, name])),
        9 => foreign_key(rng, table)?["references"]["table"] = name,
        10 => foreign_key(rng, table)?["references"]["columns"][0] = name,
        11 => foreign_key(rng, table)?["columns"][0] = column_name,
        _ => widen(rng, table),
    }
    Some(())
}

/// Takes a table or a key to PostgreSQL's limit on its columns, or one past it.
fn widen(rng: &mut Rng, table: &mut Value) {
    let width = pick(rng, &[32, 33, 32, 33, 32, 33, 1600, 1601]);
    let columns = table["columns"].as_array_mut().unwrap();
    columns.extend(
        (columns.len()..width)
            .map(|n| json!({"id": 100 + n, "name": format!("wide_{n}"), "type": "date"})),
    );
    let names: Vec<_> = columns.iter().map(|column| column["name"].clone()).collect();
    if width < 1600 {
        add_constraint(
            table,
            json!({"id": 99, "name": "wide_key", "type": "unique", "columns": names}),
        );
    }
}

fn one_of<'a>(rng: &mut Rng, list: &'a mut Value) -> Option<&'a mut Value> {
    rng.choice(list.as_array_mut()?)
}

fn foreign_key<'a>(rng: &mut Rng, table: &'a mut Value) -> Option<&'a mut Value> {
    one_of(rng, table.get_mut("constraints")?)
        .filter(|constraint| constraint["type"] == "foreign_key")
}

/// The name of a table, column, constraint or bound, or one that a sequence has or nearly has.
fn any_name(rng: &mut Rng, tables: &Value) -> Option<Value> {
    let table = rng.choice(tables.as_array()?)?;
    let column = rng.choice(table["columns"].as_array()?)?;
    let bounds = column["constraints"].as_object().into_iter().flat_map(|bounds| bounds.values());
    let owners = [table, column].into_iter().chain(list(&table["constraints"])).chain(bounds);
    let names: Vec<_> = owners.filter_map(|owner| owner.get("name").cloned()).collect();
    if rng.u8(..3) > 0 {
        return Some(pick(rng, &names));
    }
    let suffix = pick(rng, &["seq", "seq", "seq1"]);
    let [mut table, mut column] =
        [table, column].map(|owner| owner["name"].as_str().unwrap().to_owned());
    while table.len() + column.len() + suffix.len() + 2 > 63 {
        if table.len() > column.len() {
            table.pop()
        } else {
            column.pop()
        };
    }
    Some(format!("{table}_{column}_{suffix}").into())
}
