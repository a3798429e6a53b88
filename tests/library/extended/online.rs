//! The order and the transactions of an online script. `tests/postgres` runs such scripts.

use spec::{Changes, Code, DiffOptions, Input};

const OLD: &str = "
engine-version: v16.0
enums: [{id: 1, name: state, values: [{id: 1, name: open}]}]
tables:
  - id: 1
    name: users
    columns:
      - {id: 1, name: id, type: integer, constraints: {nullable: false}}
      - {id: 2, name: code, type: varchar, length: 10}
      - {id: 3, name: fax, type: text}
    constraints: [{id: 1, name: users_pkey, type: primary_key, columns: [id]}]
    indexes: [{id: 1, name: by_code, columns: [code, fax]}]
  - id: 2
    name: orders
    columns:
      - {id: 1, name: user_id, type: integer}
      - {id: 2, name: state, type: enum, enum: state}
    constraints:
      - {id: 1, name: f, type: foreign_key, columns: [user_id], on_delete: cascade, on_update: cascade,
         references: {table: users, columns: [id]}}
";

fn changes(edits: &[(&str, &str)], is_online: bool) -> Changes {
    let new = edits.iter().fold(OLD.to_owned(), |text, (from, to)| {
        assert!(text.contains(from), "{from}");
        text.replacen(from, to, 1)
    });
    let [old, new] = [OLD, &new].map(|text| Input::read("a.yml", text.as_bytes()).unwrap());
    new.diff_with(Some(&old), None, &DiffOptions::default().online(is_online)).unwrap()
}

fn script(edits: &[(&str, &str)]) -> String {
    Code::all().fold(changes(edits, true), Changes::allow).sql().unwrap()
}

/// Returns what each step does, apart from the last.
fn steps(edits: &[(&str, &str)]) -> String {
    let script = script(edits);
    let titles =
        script.lines().filter_map(|line| Some(line.strip_prefix("-- Step ")?.split_once(": ")?.1));
    titles.collect::<Vec<_>>().join("; ").replace('`', "").replace("; end the migration", "")
}

#[test]
fn a_changed_index_is_built_before_the_old_one_and_its_column_go() {
    let edits = [("[code, fax]", "[code]"), ("      - {id: 3, name: fax, type: text}\n", "")];
    assert_eq!(
        steps(&edits),
        "build the index by_code; drop the old index by_code; finish changing users"
    );
    assert!(
        script(&edits).rsplit("finish changing").next().unwrap().contains("DROP COLUMN \"fax\"")
    );
}

#[test]
fn tables_share_a_transaction_only_if_they_must_and_a_note_then_names_the_wait() {
    let rename = ("name: state, type", "name: status, type");
    let apart = [("name: fax, type: text", "name: fax, type: jsonb"), rename];
    assert_eq!(steps(&apart), "change users; change orders");
    assert!(!script(&apart).contains("share a transaction"));

    let joined = [("name: id, type: integer", "name: id, type: bigint"), rename];
    assert_eq!(steps(&joined), "change users and orders; check the rows of orders against f");
    assert!(
        script(&joined)
            .contains("-- note: not online: the table `orders` is locked for as long as `users`")
    );
}

#[test]
fn a_new_value_that_is_used_at_once_rewrites_a_table_only_in_the_plain_migration() {
    let edits = [
        ("name: open}", "name: open}, {id: 2, name: paid}"),
        ("enum: state}", "enum: state, default: paid}"),
    ];
    let blocking = |is_online| {
        let changes = changes(&edits, is_online);
        let found = changes.iter().filter(|own| own.cost.is_some_and(spec::Cost::blocks_writes));
        found.map(|own| own.table.clone().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!([false, true].map(blocking), [vec!["orders"], vec![]]);
    assert_eq!(steps(&edits), "add the value paid; change state and orders");
}

#[test]
fn a_foreign_key_that_is_only_checked_again_is_listed_if_nothing_else_shows_its_cost() {
    let widen = |name: &str| {
        [format!("name: {name}, type: integer"), format!("name: {name}, type: bigint")]
    };
    let ([old_id, id], [old_user, user]) = (widen("id"), widen("user_id"));
    let listing = |edits: &[_]| changes(edits, false).to_string();
    let line = "~ constraint f: checked again  (scans the table, blocks reads and writes)";
    assert!(listing(&[(&old_id, &id)]).contains(line));
    assert!(!listing(&[(&old_id, &id), (&old_user, &user)]).contains("constraint"));
}

#[test]
fn a_step_that_only_renames_sequences_names_their_tables() {
    // Both sequences want the name `a_b_c_seq`, which the first table gets.
    let tables = [
        "- {id: 1, name: a_b, columns: [{id: 1, name: c, type: serial}]}\n",
        "- {id: 2, name: a, columns: [{id: 1, name: b_c, type: serial}]}\n",
    ];
    let [old, new] = [tables.concat(), [tables[1], tables[0]].concat()]
        .map(|text| Input::read("a.yml", text.as_bytes()).unwrap());
    let changes = new.diff_with(Some(&old), None, &DiffOptions::default().online(true)).unwrap();
    assert!(changes.sql().unwrap().contains("-- Step 1 of 2: change `a` and `a_b`\n"));
}
