//! Constraints as SQL writes them.

use spec_document::Node;
use spec_document::words::list;

use super::columns::steps_for;
use super::names::is_name;
use super::place::{Owner, Place};

pub(super) fn help(place: &Place<'_>) -> Option<String> {
    match (place.owner, &place.path[..]) {
        (Owner::Column, ["constraints"]) => column_constraints(place.node),
        (Owner::Constraint, ["references"] | ["references", "table"]) => {
            let (table, columns) = reference(place.node.as_str()?)?;
            Some(format!(
                "write `references: {{table: {table}, columns: [{}]}}`",
                columns.join(", ")
            ))
        }
        _ => None,
    }
}

/// `NOT NULL`, or a list of such clauses.
fn column_constraints(value: Node<'_>) -> Option<String> {
    let clauses: Vec<_> = value.items().chain([value]).filter_map(Node::as_str).collect();
    let steps = steps_for(&clauses.join(" "));
    (!steps.is_empty()).then(|| format!("instead, write {}", list(steps, "and")))
}

/// The table and the columns of `owner(a, b)` or `owner.a`.
fn reference(text: &str) -> Option<(&str, Vec<&str>)> {
    let (table, columns) = match text.trim().strip_suffix(')') {
        Some(call) => call.split_once('(')?,
        None => text.split_once('.').filter(|&(schema, _)| schema != "public")?,
    };
    let table = table.trim().trim_start_matches("public.");
    let columns: Vec<_> = columns.split(',').map(str::trim).collect();
    (is_name(table) && columns.iter().all(|column| is_name(column))).then_some((table, columns))
}

#[cfg(test)]
mod tests {
    use super::reference;

    #[test]
    fn a_reference_is_split_only_if_all_its_parts_are_names() {
        assert_eq!(reference("public.owner (a, b)"), Some(("owner", vec!["a", "b"])));
        assert_eq!(reference("owner.id"), Some(("owner", vec!["id"])));
        for text in ["owner", "public.owner", "owner()", "owner(id) ON DELETE CASCADE"] {
            assert_eq!(reference(text), None, "{text}");
        }
    }
}
