//! Orders renames so that each new name is free when it is taken.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use crate::engine::model::Database;
use crate::engine::quoting::{sql_name, sql_text};
use crate::engine::sql;

pub(super) struct Rename<'a> {
    pub object: Renamed,
    /// The old name of the table or the enum that the object is, or belongs to.
    pub owner: &'a str,
    pub from: String,
    pub to: String,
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
    Index,
    Enum,
    EnumValue,
}

/// Makes names that no object of two snapshots has.
pub(super) struct TemporaryNames<'a> {
    databases: [&'a Database<'a>; 2],
    /// The first word of each such name. Few migrations need one.
    start: OnceCell<String>,
    count: usize,
}

impl<'a> TemporaryNames<'a> {
    pub(super) fn new(databases: [&'a Database<'a>; 2]) -> Self {
        Self { databases, start: OnceCell::new(), count: 0 }
    }

    /// Returns a name that it has not returned before.
    pub(super) fn generate(&mut self) -> String {
        const START: &str = "(temporary";
        let start = self.start.get_or_init(|| {
            let names = self.databases.iter().flat_map(|database| database.names());
            let taken: HashSet<_> = names
                .filter_map(|name| Some(name.strip_prefix(START)?.split_once(' ')?.0))
                .collect();
            let mut suffixes =
                (0..=taken.len()).map(|n| if n == 0 { String::new() } else { n.to_string() });
            let free = suffixes.find(|suffix| !taken.contains(&**suffix));
            format!("{START}{}", free.unwrap_or_default())
        });
        self.count += 1;
        format!("{start} {})", self.count)
    }
}

/// A set of names that must differ. Those of one table or enum go by its old name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Namespace<'a> {
    Relations,
    Types,
    Values(&'a str),
    Columns(&'a str),
    Constraints(&'a str),
}

impl<'a> Rename<'a> {
    /// Returns `name` in each namespace of the object.
    fn slots(&self, name: &str) -> Vec<(Namespace<'a>, String)> {
        let namespaces: &[_] = match self.object {
            Renamed::Table => &[Namespace::Relations, Namespace::Types],
            Renamed::Sequence | Renamed::Index => &[Namespace::Relations],
            Renamed::Enum => &[Namespace::Types],
            Renamed::EnumValue => &[Namespace::Values(self.owner)],
            Renamed::Column => &[Namespace::Columns(self.owner)],
            Renamed::Key => &[Namespace::Relations, Namespace::Constraints(self.owner)],
            Renamed::Constraint => &[Namespace::Constraints(self.owner)],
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
pub(super) fn statements(
    renames: Vec<Rename<'_>>,
    temporary_names: &mut TemporaryNames<'_>,
) -> Vec<String> {
    let mut holders = HashMap::new();
    for (index, rename) in renames.iter().enumerate() {
        holders.extend(rename.slots(&rename.from).into_iter().map(|slot| (slot, index)));
    }
    let mut states = vec![State::Pending; renames.len()];
    let mut scheduler =
        Scheduler { renames, holders, owner_names: HashMap::new(), statements: Vec::new() };
    let mut stack: Vec<_> = (0..states.len()).rev().collect();
    while let Some(&index) = stack.last() {
        if states[index] == State::Done {
            stack.pop();
            continue;
        }
        states[index] = State::Waiting;
        match scheduler.holder_of_new_name(index) {
            Some(holder) if states[holder] == State::Waiting => {
                scheduler.rename(holder, temporary_names.generate(), "");
            }
            Some(holder) => stack.push(holder),
            None => {
                let comments = std::mem::take(&mut scheduler.renames[index].comments);
                scheduler.rename(index, scheduler.renames[index].to.clone(), &comments);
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
    /// The present name of each table and enum that has been renamed, by its old name.
    owner_names: HashMap<&'a str, String>,
    statements: Vec<String>,
}

impl Scheduler<'_> {
    fn holder_of_new_name(&self, index: usize) -> Option<usize> {
        let rename = &self.renames[index];
        rename.slots(&rename.to).iter().find_map(|slot| self.holders.get(slot).copied())
    }

    fn rename(&mut self, index: usize, name: String, comments: &str) {
        let rename = &mut self.renames[index];
        for slot in rename.slots(&rename.from) {
            self.holders.remove(&slot);
        }
        let owner_name = self.owner_names.get(rename.owner).map_or(rename.owner, String::as_str);
        let [owner, from, to] = [owner_name, &rename.from, &name].map(sql_name);
        let statement = match rename.object {
            Renamed::Table => format!("ALTER TABLE {from} RENAME TO {to};"),
            Renamed::Sequence => format!("ALTER SEQUENCE {from} RENAME TO {to};"),
            Renamed::Index => format!("ALTER INDEX {from} RENAME TO {to};"),
            Renamed::Enum => format!("ALTER TYPE {from} RENAME TO {to};"),
            Renamed::EnumValue => {
                format!(
                    "ALTER TYPE {owner} RENAME VALUE {} TO {};",
                    sql_text(&rename.from),
                    sql_text(&name)
                )
            }
            Renamed::Column => format!("ALTER TABLE {owner} RENAME COLUMN {from} TO {to};"),
            Renamed::Key | Renamed::Constraint => {
                let preparation = sql::free_constraint_name(owner_name, &name);
                format!("{preparation}ALTER TABLE {owner} RENAME CONSTRAINT {from} TO {to};")
            }
        };
        self.statements.push(format!("{comments}{statement}"));
        if matches!(rename.object, Renamed::Table | Renamed::Enum) {
            self.owner_names.insert(rename.owner, name.clone());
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
            owner: "t",
            from: from.to_owned(),
            to: to.to_owned(),
            comments: String::new(),
        };
        let empty = Database::default();
        let temporary_names = &mut TemporaryNames::new([&empty; 2]);
        let text = statements(renames.iter().map(rename).collect(), temporary_names).join(" ");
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
