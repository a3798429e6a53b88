//! Help for keys that come from other tools.

use spec_document::words::normalize_word;

use super::{Owner, TableContext};
use crate::engine::column_type::ColumnType;

pub(super) const NOT_NULL: &str = "write `nullable: false` under the column's `constraints`";

pub(super) fn help_for_serial(ty: &str) -> String {
    format!("write `type: {ty}`, with no `default`, for a column that numbers its rows")
}

/// Returns the help for a key that has no synonym here, but whose meaning can be written another
/// way.
pub(super) fn help(context: &TableContext<'_>) -> Option<String> {
    let key = normalize_word(context.node.text());
    let constraint = |ty: &str| {
        let list = if context.owner == Owner::Table {
            "`constraints`"
        } else {
            "the table's `constraints`"
        };
        format!("add an item with `id`, `name`, `type: {ty}` and `columns` to {list}")
    };
    let is_on = context.node.value().as_bool();
    Some(match (context.owner, key.as_str()) {
        (Owner::Constraint | Owner::Index, _) => return None,
        (_, "primarykey" | "primary" | "pk" | "unique" | "autoincrement")
            if is_on == Some(false) =>
        {
            "remove it".to_owned()
        }
        (_, "primarykey" | "primarykeys" | "primary" | "pk") => constraint("primary_key"),
        (_, "unique" | "uniquekey" | "uniquekeys") => constraint("unique"),
        (_, "foreignkey" | "foreignkeys" | "references" | "relation" | "relations") => {
            constraint("foreign_key")
        }
        (Owner::Column, "index" | "indexed") if context.is_extended => {
            "add an item with `id`, `name` and `columns` to the table's `indexes`".to_owned()
        }
        (Owner::Column, "values") if context.is_extended => {
            "put the values in an item of `enums`, beside `tables`, and name that under `enum`"
                .to_owned()
        }
        (Owner::Table, "index" | "indexes" | "indices") if !context.is_extended => {
            "there are no indexes here, apart from those of primary keys and unique constraints"
                .to_owned()
        }
        (Owner::Column, "notnull" | "required") if is_on == Some(false) => {
            "remove it: a column is nullable by default".to_owned()
        }
        (Owner::Column, "null" | "optional" | "allownull") if is_on != Some(false) => {
            "remove it: a column is nullable by default".to_owned()
        }
        (Owner::Column, "notnull" | "required" | "null" | "optional" | "allownull") => {
            NOT_NULL.to_owned()
        }
        (Owner::Column, "array")
            if context.is_extended
                && ColumnType::from_name(context.ty()).is_some_and(ColumnType::is_serial) =>
        {
            "remove it: a serial column holds one number".to_owned()
        }
        (Owner::Column, "identity") if context.is_extended => return None,
        (Owner::Column, "autoincrement" | "identity") => {
            let serial = ColumnType::from_name(context.ty()).and_then(ColumnType::with_sequence);
            help_for_serial(
                serial.filter(|_| context.is_extended).map_or("serial", ColumnType::name),
            )
        }
        _ => return None,
    })
}
