//! Turns the names by which a snapshot refers to its objects into ids, and back.

use serde_json::{Value, json};

use super::list;

/// Makes `snapshot` refer to its objects by their key `to` in place of `from`, and drops what refers to
/// a missing one.
pub(super) fn translated(snapshot: &Value, from: &str, to: &str) -> Value {
    let translator = Translator { snapshot, from, to };
    let tables: Value = list(&snapshot["tables"]).map(|table| translator.table(table)).collect();
    let enums: Value = list(&snapshot["enums"]).cloned().collect();
    json!({"engine-version": "v16.0", "enums": enums, "tables": tables})
}

struct Translator<'a> {
    snapshot: &'a Value,
    from: &'a str,
    to: &'a str,
}

impl Translator<'_> {
    fn find<'v>(&self, all: &'v Value, key: &Value) -> Option<&'v Value> {
        list(all).find(|own| own[self.from] == *key)
    }

    fn key(&self, all: &Value, key: &Value) -> Option<Value> {
        Some(self.find(all, key)?[self.to].clone())
    }

    fn columns(&self, table: &Value, keys: &Value) -> Option<Value> {
        list(keys).map(|key| self.key(&table["columns"], key)).collect()
    }

    fn literal(&self, column: &Value, value: &Value) -> Option<Value> {
        let Some(own) = self.find(&self.snapshot["enums"], &column["enum"]) else {
            return Some(value.clone());
        };
        let label = |key: &Value| {
            if key.is_null() { Some(Value::Null) } else { self.key(&own["values"], key) }
        };
        if value.is_array() { list(value).map(label).collect() } else { label(value) }
    }

    fn table(&self, table: &Value) -> Value {
        let mut result = table.clone();
        result["columns"] = list(&table["columns"]).filter_map(|own| self.column(own)).collect();
        result["constraints"] =
            list(&table["constraints"]).filter_map(|own| self.constraint(table, own)).collect();
        result["indexes"] =
            list(&table["indexes"]).filter_map(|own| self.index(table, own)).collect();
        result
    }

    fn column(&self, column: &Value) -> Option<Value> {
        let mut result = column.clone();
        let default = result.as_object_mut()?.remove("default");
        if let Some(default) = default.and_then(|default| self.literal(column, &default)) {
            result["default"] = default;
        }
        if let Some(key) = column.get("enum") {
            result["enum"] = self.key(&self.snapshot["enums"], key)?;
        }
        Some(result)
    }

    fn constraint(&self, table: &Value, constraint: &Value) -> Option<Value> {
        let mut result = constraint.clone();
        result["columns"] = self.columns(table, &constraint["columns"])?;
        if let Some(reference) = constraint.get("references") {
            let target = self.find(&self.snapshot["tables"], &reference["table"])?;
            let columns = self.columns(target, &reference["columns"])?;
            result["references"] = json!({"table": target[self.to], "columns": columns});
        }
        Some(result)
    }

    fn index(&self, table: &Value, index: &Value) -> Option<Value> {
        let mut result = index.clone();
        for item in result["columns"].as_array_mut()? {
            let name = if item.is_object() { &mut item["name"] } else { item };
            *name = self.key(&table["columns"], name)?;
        }
        for condition in result.get_mut("where").and_then(Value::as_array_mut).into_iter().flatten()
        {
            let column = self.find(&table["columns"], &condition["column"])?;
            condition["column"] = column[self.to].clone();
            if let Some(value) = condition.get_mut("value") {
                *value = self.literal(column, value)?;
            }
        }
        Some(result)
    }
}
