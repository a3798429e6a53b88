//! The generated types.

use serde_json::{json, to_string, to_value};
use spec::postgresql::v15_0::{
    self, Action, Column, Constraint, Table, Tables, TextColumn, Working,
};
use spec::postgresql::{SslMode, config};

use crate::shop::{CONFIG, MANIFEST, STORED, WORKING, codes};

fn shop() -> Working {
    v15_0::working().parse(WORKING.1).unwrap()
}

#[test]
fn tables_are_one_type_in_every_kind_of_file() {
    let stored = v15_0::stored().parse(STORED.1).unwrap();
    assert_eq!(shop().snapshot.unwrap().tables[..2], stored.tables[..]);
}

#[test]
fn variants_have_their_own_fields_and_share_the_others() {
    let orders = shop().snapshot.unwrap().tables.remove(2);
    let columns: Vec<_> = orders
        .columns
        .iter()
        .map(|column| (column.id(), column.name(), column.type_name()))
        .collect();
    assert_eq!(
        columns,
        [(1, "id", "serial"), (2, "customer_id", "integer"), (3, "placed_at", "timestamp")]
    );
    let nullable: Vec<_> = orders.columns.iter().map(Column::nullable).collect();
    assert_eq!(nullable, [Some(false), None, Some(false)]);
    let Constraint::ForeignKey(key) = &orders.constraints.unwrap()[1] else {
        panic!("not a foreign key")
    };
    assert_eq!((key.references.table.as_str(), key.on_delete), ("customers", Action::SetNull));
}

#[test]
fn a_null_default_is_not_an_absent_one() {
    let columns = json!([
        {"id": 1, "name": "a", "type": "text", "default": null},
        {"id": 2, "name": "b", "type": "text", "constraints": {}},
    ]);
    let value = json!([{"id": 1, "name": "t", "columns": columns, "constraints": []}]);
    let tables = v15_0::tables().parse(value.to_string()).unwrap();
    let [Column::Text(a), Column::Text(b)] = &tables[0].columns[..] else { panic!("{tables:?}") };
    assert_eq!((&a.default, &b.default), (&Some(None), &None));
    assert_eq!(to_value(&tables).unwrap(), value);
}

#[test]
fn a_program_can_build_tables_and_have_them_checked() {
    let mut tables: Tables =
        vec![Table::new(1, "notes", vec![TextColumn::new(1, "body").into()])].into();
    assert!(tables.validate().is_valid());
    *tables[0].columns[0].name_mut() = "xmin".into();
    assert_eq!(codes(&tables.validate()), ["system-column"]);
    assert_eq!(Tables::schema().id(), v15_0::tables().id());
}

#[test]
fn both_spellings_are_read_through_one_method_and_written_as_they_were() {
    for spelling in ["ssl-mode", "sslmode"] {
        let mut parsed = config().parse(CONFIG.1.replace("ssl-mode", spelling)).unwrap();
        let local = parsed
            .schemas
            .get_mut("shop")
            .unwrap()
            .envs
            .as_mut()
            .unwrap()
            .get_mut("local")
            .unwrap();
        assert_eq!((local.sslmode(), local.dbname()), (Some(SslMode::Disable), Some("shop")));
        local.set_sslmode(Some(SslMode::Require));
        let expected = json!({
            "host": "localhost", "port": 5432, "db-name": "shop", "user": "shop",
            "password": "${SHOP_DB_PASSWORD}", spelling: "require",
        });
        assert_eq!(to_value(local).unwrap(), expected);
    }
}

#[test]
fn a_map_keeps_the_order_of_its_entries() {
    let manifest = spec::manifest().parse(MANIFEST.1.replace("7e21b9c4", "fe21b9c4")).unwrap();
    let again = spec::manifest().parse(to_string(&manifest).unwrap()).unwrap();
    let labels: Vec<_> = again.snapshots.values().map(|entry| entry.label.as_str()).collect();
    assert_eq!(labels, ["v1.0.0", "v1.1.0", "v1.2.0"]);

    let mut map: spec::Map<u8> = [("c", 1), ("a", 2), ("b", 3)].into_iter().collect();
    assert_eq!((map.remove("c"), map.insert("a", 4), map.insert("c", 5)), (Some(1), Some(2), None));
    assert_eq!((to_string(&map).unwrap().as_str(), map["b"]), (r#"{"a":4,"b":3,"c":5}"#, 3));
}

#[test]
fn parse_accepts_exactly_what_validate_accepts() {
    for (number, valid) in [
        ("5.0", true),
        ("1e2", true),
        ("9007199254740991", true),
        ("9007199254740992", false),
        ("18446744073709551616", false),
        ("1e300", false),
        ("5.5", false),
    ] {
        let text = WORKING.edited("value: 99", &format!("value: {number}"));
        assert_eq!(v15_0::working().validate(&text).is_valid(), valid, "{number}");
        assert_eq!(v15_0::working().parse(&text).is_ok(), valid, "{number}");
    }
}
