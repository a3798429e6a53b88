//! Random stored snapshots of v16.0, and random edits that take one to another.
//!
//! While a snapshot is edited, it refers to its objects by id. So a rename needs no other change, and
//! what refers to something that is gone is dropped with it.

pub(crate) mod columns;
mod edits;
mod references;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::snapshots::pick;
use edits::{
    Edit, add_column, add_enum, add_foreign_key, add_index, add_key, add_table, edit_column,
    edit_enum, edit_index, rearrange, retype, retype_foreign_key, rotate_names, use_newest_value,
};
use references::translated;

/// Names that SQL, PL/pgSQL, psql or PostgreSQL's own objects and names could trip over.
#[rustfmt::skip]
const NAMES: [&str; 26] = [
    "a", "A", "_a", "id", "a_id_seq", "a_id_not_null", "text", "interval", "_int4", "length",
    "char_length", "nextval", "pg_class", "pg_class_oid_index", "found", "item", "own",
    "(temporary 1)", "(temporary 2)", "a \"b\"; --", "it's $$ \\ :x %s", "new ", "\u{202e}\\",
    "Zoë 東京 🙂", "ääääääääääääääääääääääääääääääax", "ääääääääääääääääääääääääääääääay",
];

pub(crate) fn list(value: &Value) -> impl Iterator<Item = &Value> + Clone {
    value.as_array().into_iter().flatten()
}

pub(crate) fn is_valid(snapshot: &Value) -> bool {
    spec::postgresql::v16_0::stored().validate_value(snapshot).is_valid()
}

/// Returns a valid snapshot. The same `seed` gives the same one.
pub(crate) fn snapshot(seed: u64) -> Value {
    let rng = &mut Rng::with_seed(seed);
    let mut current = json!({"enums": [], "tables": []});
    for edit in [add_enum, add_enum, add_table, add_table, add_table] {
        current = attempt(rng, &current, edit).unwrap_or(current);
    }
    for _ in 0..10 {
        let edit =
            pick(rng, &[add_column, add_column, add_key, add_index, add_index, add_foreign_key]);
        current = attempt(rng, &current, edit).unwrap_or(current);
    }
    translated(&current, "id", "name")
}

/// Returns the valid `snapshot` after `count` edits, or fewer if no more are found.
pub(crate) fn edited(rng: &mut Rng, snapshot: &Value, count: usize) -> Value {
    #[rustfmt::skip]
    const EDITS: [Edit; 20] = [
        add_enum, add_table, add_column, add_key, add_index, add_foreign_key, rearrange, rearrange,
        rearrange, rotate_names, edit_enum, edit_enum, edit_enum, edit_column, edit_column, retype,
        retype, retype, retype_foreign_key, edit_index,
    ];
    edited_with(rng, snapshot, count, &EDITS)
}

/// Works like [`edited`], with only such edits as change or use an enum.
pub(crate) fn with_enums_edited(rng: &mut Rng, snapshot: &Value, count: usize) -> Value {
    edited_with(
        rng,
        snapshot,
        count,
        &[edit_enum, edit_enum, use_newest_value, use_newest_value, retype],
    )
}

fn edited_with(rng: &mut Rng, snapshot: &Value, count: usize, edits: &[Edit]) -> Value {
    let (mut current, mut left) = (translated(snapshot, "name", "id"), count);
    for _ in 0..8 * count {
        let edit = pick(rng, edits);
        if let Some(next) = attempt(rng, &current, edit).filter(|next| *next != current) {
            (current, left) = (next, left - 1);
        }
        if left == 0 {
            break;
        }
    }
    translated(&current, "id", "name")
}

/// Returns `snapshot` after one edit that may make it invalid.
pub(crate) fn mutated(rng: &mut Rng, snapshot: &Value) -> Value {
    let mut next = translated(snapshot, "name", "id");
    let edits =
        [add_enum, add_column, add_key, add_index, add_foreign_key, rearrange, retype, edit_index];
    pick(rng, &edits)(rng, &mut next);
    translated(&next, "id", "name")
}

fn attempt(rng: &mut Rng, current: &Value, edit: Edit) -> Option<Value> {
    let mut next = current.clone();
    edit(rng, &mut next)?;
    let named = translated(&next, "id", "name");
    is_valid(&named).then(|| translated(&named, "name", "id"))
}

fn any_of(rng: &mut Rng, list: &Value) -> Option<Value> {
    rng.choice(list.as_array()?).cloned()
}

/// Returns `map` as a new object with a fresh id. Half of the names are awkward ones.
fn object(rng: &mut Rng, mut map: Value) -> Value {
    let id = rng.u32(100..1_000_000);
    map["id"] = id.into();
    map["name"] = if rng.bool() { pick(rng, &NAMES).into() } else { format!("n{id}").into() };
    if rng.u8(..5) == 0 {
        map["description"] = pick(rng, &["", "it's\n-- $$"]).into();
    }
    map
}
