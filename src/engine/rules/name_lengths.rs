//! A name has at most 63 bytes, where a schema can count only characters.

use crate::check::{Finding, RuleContext};
use crate::code;
use crate::engine::model::Name;
use crate::engine::partial_model::{PartialEnums, PartialTable};
use crate::engine::relations::MAX_NAME_LENGTH;

pub(super) fn in_enums(enums: &PartialEnums<'_>, cx: &mut RuleContext) {
    for own in &enums.all {
        check(own.name, cx);
        own.values.iter().for_each(|&(_, name)| check(name, cx));
    }
}

pub(super) fn in_table(table: &PartialTable<'_>, cx: &mut RuleContext) {
    check(table.name, cx);
    for column in &table.columns {
        check(column.name, cx);
        column.bounds.iter().flatten().for_each(|bound| check(bound.name, cx));
    }
    table.constraints.iter().for_each(|constraint| check(constraint.name, cx));
    table.indexes.iter().for_each(|index| check(index.name, cx));
}

#[inline]
fn check(name: Option<Name<'_>>, cx: &mut RuleContext) {
    if let Some(name) = name.filter(|name| name.value.len() > MAX_NAME_LENGTH) {
        cx.push(too_long(name));
    }
}

fn too_long(name: Name<'_>) -> Finding {
    let message =
        format!("`name` must have at most {MAX_NAME_LENGTH} bytes, but has {}", name.value.len());
    Finding::new(&code::WRONG_LENGTH, name, message)
        .help("shorten it: a character beyond ASCII takes two to four bytes")
}
