//! Orders renames so that each new name is free when it is taken.

use std::collections::HashMap;

use crate::engine::quoting::sql_name;

pub(super) struct Rename<'a> {
    pub object: Renamed,
    /// The old name of the table, or of the table that the object belongs to.
    pub table: &'a str,
    pub from: String,
    pub to: &'a str,
    /// The lines to write above the statement.
    pub comments: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Renamed {
    Table,
    Sequence,
    Column,
    /// A primary key or a unique constraint, whose index is renamed with it.
    Key,
    /// A foreign key or a bound.
    Constraint,
}

/// A set of names that must differ. Those of one table go by its old name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Namespace<'a> {
    Relations,
    Columns(&'a str),
    Constraints(&'a str),
}

impl<'a> Rename<'a> {
    /// Returns `name` in each namespace of the object.
    fn slots(&self, name: &str) -> Vec<(Namespace<'a>, String)> {
        let namespaces: &[_] = match self.object {
            Renamed::Table | Renamed::Sequence => &[Namespace::Relations],
            Renamed::Column => &[Namespace::Columns(self.table)],
            Renamed::Key => &[Namespace::Relations, Namespace::Constraints(self.table)],
            Renamed::Constraint => &[Namespace::Constraints(self.table)],
        };
        namespaces.iter().map(|&namespace| (namespace, name.to_owned())).collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Pending,
    /// The rename waits for another one to free its new name.
    Waiting,
    Done,
}

/// Returns the statements. Whatever holds a wanted name is renamed first, and a cycle is broken with
/// a temporary name.
pub(super) fn statements(renames: Vec<Rename<'_>>) -> Vec<String> {
    let mut holders = HashMap::new();
    for (index, rename) in renames.iter().enumerate() {
        holders.extend(rename.slots(&rename.from).into_iter().map(|slot| (slot, index)));
    }
    let mut states = vec![State::Pending; renames.len()];
    let mut scheduler =
        Scheduler { renames, holders, table_names: HashMap::new(), statements: Vec::new() };
    let mut stack: Vec<_> = (0..states.len()).rev().collect();
    while let Some(&index) = stack.last() {
        if states[index] == State::Done {
            stack.pop();
            continue;
        }
        states[index] = State::Waiting;
        match scheduler.holder_of_new_name(index) {
            // A file cannot have such a name, so it is free.
            Some(holder) if states[holder] == State::Waiting => {
                scheduler.rename(holder, format!("(temporary {})", holder + 1), "");
            }
            Some(holder) => stack.push(holder),
            None => {
                let comments = std::mem::take(&mut scheduler.renames[index].comments);
                scheduler.rename(index, scheduler.renames[index].to.to_owned(), &comments);
                states[index] = State::Done;
            }
        }
    }
    scheduler.statements
}

struct Scheduler<'a> {
    renames: Vec<Rename<'a>>,
    /// The rename whose object still has each old name.
    holders: HashMap<(Namespace<'a>, String), usize>,
    /// The present name of each table that has been renamed, by its old name.
    table_names: HashMap<&'a str, String>,
    statements: Vec<String>,
}

impl Scheduler<'_> {
    fn holder_of_new_name(&self, index: usize) -> Option<usize> {
        let rename = &self.renames[index];
        rename.slots(rename.to).iter().find_map(|slot| self.holders.get(slot).copied())
    }

    fn rename(&mut self, index: usize, name: String, comments: &str) {
        let rename = &mut self.renames[index];
        for slot in rename.slots(&rename.from) {
            self.holders.remove(&slot);
        }
        let table =
            sql_name(self.table_names.get(rename.table).map_or(rename.table, String::as_str));
        let (from, to) = (sql_name(&rename.from), sql_name(&name));
        let statement = match rename.object {
            Renamed::Table => format!("ALTER TABLE {from} RENAME TO {to};"),
            Renamed::Sequence => format!("ALTER SEQUENCE {from} RENAME TO {to};"),
            Renamed::Column => format!("ALTER TABLE {table} RENAME COLUMN {from} TO {to};"),
            Renamed::Key | Renamed::Constraint => {
                format!("ALTER TABLE {table} RENAME CONSTRAINT {from} TO {to};")
            }
        };
        self.statements.push(format!("{comments}{statement}"));
        if rename.object == Renamed::Table {
            self.table_names.insert(rename.table, name.clone());
        }
        rename.from = name;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn order(renames: &[(&'static str, &'static str)]) -> String {
        let rename = |&(from, to): &(&'static str, &'static str)| Rename {
            object: Renamed::Sequence,
            table: "t",
            from: from.to_owned(),
            to,
            comments: String::new(),
        };
        let text = statements(renames.iter().map(rename).collect()).join(" ");
        text.replace("ALTER SEQUENCE ", "").replace(" RENAME TO ", ">").replace('"', "")
    }

    #[test]
    fn a_chain_starts_at_its_end_and_only_a_cycle_needs_a_temporary_name() {
        assert_eq!(order(&[("a", "b"), ("b", "c")]), "b>c; a>b;");
        assert_eq!(
            order(&[("a", "b"), ("b", "c"), ("c", "a")]),
            "a>(temporary 1); c>a; b>c; (temporary 1)>b;"
        );
    }
}
