//! [`Names`]: the names that are taken, and those that PostgreSQL gives to objects without one.

use foldhash::{HashMap, HashSet};
use spec::import::{MAX_NAME_LENGTH, codes, generated_name};
use spec_document::Span;
use spec_document::words::quote;

use super::Table;
use crate::error::{Error, Result};
use crate::syntax::Name;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct QualifiedName {
    pub schema: Name,
    pub name: Name,
}

/// What has a name that tables, sequences and indexes share. The numbers are positions, of which that
/// of a table comes first.
#[derive(Clone, Copy)]
pub(crate) enum Relation {
    Table(usize),
    Sequence(usize),
    Index(usize, usize),
    /// The index of a constraint.
    Key(usize, usize),
    Other,
}

/// The names with which a new one must not clash.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Namespace {
    Relations,
    /// Those are the constraints of all tables in the schema.
    Constraints,
    Both,
}

#[derive(Default)]
pub(super) struct Names {
    relations: HashMap<QualifiedName, Relation>,
    constraints: HashSet<QualifiedName>,
    /// The attempt at which the last search for each name ended. Resuming there keeps the time linear.
    attempts: HashMap<(QualifiedName, Namespace), usize>,
}

impl Names {
    pub(super) fn relation(&self, name: &QualifiedName) -> Option<Relation> {
        self.relations.get(name).copied()
    }

    /// Gives `name` to `relation`, which is at `span`.
    pub(super) fn add_relation(
        &mut self,
        name: QualifiedName,
        relation: Relation,
        span: Span,
    ) -> Result<()> {
        if self.relations.contains_key(&name) {
            return Err(duplicate(&name.name, span));
        }
        self.relations.insert(name, relation);
        Ok(())
    }

    /// Notes a relation such as a view, which a later statement may replace.
    pub(super) fn add_other_relation(&mut self, name: QualifiedName) {
        self.relations.entry(name).or_insert(Relation::Other);
    }

    pub(super) fn add_constraint(&mut self, name: QualifiedName) {
        self.constraints.insert(name);
    }

    /// Returns the first free name for an object of `table` on `columns`, which ends in `label`.
    pub(super) fn choose(
        &mut self,
        table: &Table,
        columns: &[Name],
        label: &str,
        namespace: Namespace,
    ) -> Name {
        let mut joined = columns.join("_");
        joined.truncate(joined.floor_char_boundary(2 * MAX_NAME_LENGTH));
        let candidate = |attempt| QualifiedName {
            schema: table.schema.clone(),
            name: generated_name(
                table.name(),
                (!columns.is_empty()).then_some(&joined),
                label,
                attempt,
            )
            .into(),
        };
        let is_taken = |name: &QualifiedName| {
            (namespace != Namespace::Constraints && self.relations.contains_key(name))
                || (namespace != Namespace::Relations && self.constraints.contains(name))
        };
        let first = candidate(0);
        if !is_taken(&first) {
            return first.name;
        }
        let attempt = self.attempts.entry((first, namespace)).or_insert(1);
        while is_taken(&candidate(*attempt)) {
            *attempt += 1;
        }
        candidate(*attempt).name
    }
}

/// Returns the names of the columns of an index, among which a repeated one gets a number.
pub(super) fn index_column_names(names: impl IntoIterator<Item = Name>) -> Vec<Name> {
    let mut distinct: Vec<Name> = Vec::new();
    // A name is cut long before so many columns have a part in it.
    for name in names.into_iter().take(MAX_NAME_LENGTH) {
        let numbered = (1..=distinct.len()).map(|number| Name::from(format!("{name}{number}")));
        let free = [name.clone()].into_iter().chain(numbered).find(|own| !distinct.contains(own));
        distinct.extend(free);
    }
    distinct
}

pub(super) fn duplicate(name: &str, span: Span) -> Error {
    Error::new(
        codes::DUPLICATE_NAME,
        span,
        format!("the script has created {} already", quote(name)),
    )
}
