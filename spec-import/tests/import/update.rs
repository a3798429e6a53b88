//! Imports into an existing file.

use spec_import::ImportOptions;

use crate::{dump, file};

const FILE: &str = "\
# Our shop.
schema: { name: Shop }
snapshot:
  label: v3
  engine-version: v16.0
  description: Kept as it is.
  enums:
    - { id: 4, name: state, values: [{ id: 2, name: new }, { id: 9, name: paid }] }
  tables:
    # Orders come first.
    - id: 8
      name: orders
      columns:
        - { id: 5, name: wait, type: interval, default: 90 minutes } # in our words
        - { id: 3, name: id, type: serial }
        - { id: 7, name: gone, type: text }
        - id: 1
          name: note
          type: varchar # short
          length: 10
          default: null
          constraints:
            nullable: true # for now
    - { id: 2, name: archive, columns: [{ id: 1, name: a, type: date }] }
";

const SAME: &str = "CREATE TYPE state AS ENUM ('new', 'paid'); CREATE TABLE archive (a date);
    CREATE TABLE orders (id serial, note varchar(10), gone text, wait interval DEFAULT '01:30:00');";

fn update(text: &str, sql: &str, options: &ImportOptions) -> String {
    let (_, updated, _) = dump(sql).update(&file(text), options).unwrap();
    String::from_utf8(updated.as_ref().to_vec()).unwrap()
}

#[test]
fn a_file_that_says_the_same_stays_as_it_is() {
    assert_eq!(update(FILE, SAME, &ImportOptions::default()), FILE);
}

#[test]
fn ids_comments_order_and_layout_stay_and_no_id_is_used_again() {
    let sql = "CREATE TYPE state AS ENUM ('new', 'sent', 'paid'); CREATE TABLE added (a date);
        CREATE TABLE orders (extra date, id serial PRIMARY KEY, note varchar(20), wait interval DEFAULT '01:30:00');
        COMMENT ON COLUMN orders.wait IS 'How long.';";
    let updated = update(FILE, sql, &ImportOptions::default().label("v4"));
    snapbox::assert_data_eq!(updated, snapbox::file!["snapshots/updated.txt"].raw());
}

#[test]
fn a_file_keeps_its_version_and_gets_a_snapshot_if_it_has_none() {
    let updated = update(
        "schema: {name: Shop} # ours\n",
        "CREATE TABLE t (a text, b uuid)",
        &ImportOptions::default(),
    );
    assert!(
        updated.starts_with("schema: {name: Shop} # ours\n") && updated.contains("v15.0"),
        "{updated}"
    );
    assert!(updated.contains("name: a") && !updated.contains("uuid"), "{updated}");
}

#[test]
fn only_a_valid_working_file_is_updated() {
    for text in ["tables: []", &FILE.replace("type: text", "type: txt")] {
        assert!(!dump(SAME).update(&file(text), &ImportOptions::default()).unwrap_err().is_valid());
    }
}
