//! Finds the tables and enums that must change in one transaction.
//!
//! A transaction keeps each of its locks to its end. So each table changes in one of its own if it can, and
//! is not out of use while another is waited for or rewritten.

use foldhash::{HashMap, HashMapExt};
use indexmap::IndexMap;
use spec_document::NodeId;

use crate::engine::diff::differences::{Difference, Subject};
use crate::engine::diff::enum_pair::EnumPair;
use crate::engine::diff::pair::{ObjectKey, Pair};
use crate::engine::diff::pairing::Pairing;
use crate::engine::diff::table_pair::TablePair;
use crate::engine::model::{Constraint, Index, Table};

/// PostgreSQL shortens the name of a sequence, but never within this many bytes of its start.
const STABLE_PREFIX_LENGTH: usize = 24;

/// A table or an enum, with its differences.
pub(super) struct Member<'a> {
    pub owner: Subject<'a>,
    pub differences: &'a [Difference<'a>],
}

/// Returns groups that hold each table and enum once, and that can change in any order. `sequences` has the
/// names of the old sequences and of the new ones.
pub(super) fn find<'a>(
    pairing: &'a Pairing<'a>,
    differences: &'a [Difference<'a>],
    sequences: &'a [HashMap<NodeId, String>; 2],
) -> impl Iterator<Item = Vec<Member<'a>>> {
    let owners =
        pairing.enums.iter().map(Subject::Enum).chain(pairing.tables.iter().map(Subject::Table));
    let mut members: IndexMap<_, _> =
        owners.map(|owner| (owner.key(), Member { owner, differences: &[] })).collect();
    for own in differences.chunk_by(Difference::has_same_owner) {
        members[&own[0].subject.owner().key()].differences = own;
    }

    let (mut sets, mut holders) = (DisjointSets::new(members.len()), HashMap::new());
    for (position, member) in members.values().enumerate() {
        for name in shared_names(member.owner, sequences) {
            sets.join(position, *holders.entry(name_family(name)).or_insert(position));
        }
        for key in dependencies(pairing, member) {
            if let Some((other, _, own)) = members.get_full(&key)
                && !own.differences.is_empty()
            {
                sets.join(position, other);
            }
        }
    }
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for (position, member) in members.into_values().enumerate() {
        groups.entry(sets.root(position)).or_default().push(member);
    }
    groups.into_values()
}

/// Returns the old and new names of `owner` and its members that no other table or enum can have.
fn shared_names<'a>(
    owner: Subject<'a>,
    sequences: &'a [HashMap<NodeId, String>; 2],
) -> Vec<&'a str> {
    let own = owner.object();
    let mut names = vec![own.earliest().name(), own.latest().name()];
    let Subject::Table(TablePair { pair, .. }) = owner else { return names };
    for (table, sequences) in [pair.before(), pair.after()].into_iter().zip(sequences) {
        let Some(table @ Table { columns, indexes, .. }) = table else { continue };
        names.extend(table.keys().map(Constraint::name).chain(indexes.iter().map(Index::name)));
        names.extend(
            columns.iter().filter_map(|own| Some(&**sequences.get(&own.object.node.id())?)),
        );
    }
    names
}

/// Returns what all names have in common that PostgreSQL may try for one sequence, or else `name` itself.
/// The name that a new sequence gets depends on which of those are taken.
fn name_family(name: &str) -> &str {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    if stem.ends_with("_seq") {
        &stem[..stem.floor_char_boundary(STABLE_PREFIX_LENGTH)]
    } else {
        name
    }
}

/// Returns the tables and enums that the first transaction of `member` refers to, or keeps from changing.
fn dependencies<'a>(pairing: &Pairing<'a>, member: &Member<'a>) -> Vec<ObjectKey> {
    let mut keys = Vec::new();
    for difference in member.differences {
        keys.extend(difference.dropped_targets(pairing).into_iter().map(TablePair::key));
        if let Subject::Constraint(_, Pair::Both(_, new)) = difference.subject
            && let Some(target) = new.target.as_ref().filter(|_| difference.is_recreated)
        {
            keys.extend(pairing.table(target.table).map(TablePair::key));
        }
    }
    if let Subject::Table(table) = member.owner
        && !member.differences.is_empty()
    {
        let enums =
            table.columns.iter().flat_map(|&own| [pairing.old_enum(own), pairing.new_enum(own)]);
        keys.extend(enums.flatten().map(EnumPair::key));
    }
    keys
}

/// A union-find structure over positions.
struct DisjointSets {
    parents: Vec<usize>,
}

impl DisjointSets {
    fn new(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    fn root(&mut self, mut position: usize) -> usize {
        while self.parents[position] != position {
            self.parents[position] = self.parents[self.parents[position]];
            position = self.parents[position];
        }
        position
    }

    fn join(&mut self, one: usize, other: usize) {
        let [one, other] = [one, other].map(|own| self.root(own));
        self.parents[one] = other;
    }
}

#[cfg(test)]
mod tests {
    use super::name_family;
    use crate::engine::relations::generated_name;

    #[test]
    fn all_attempts_at_the_name_of_a_sequence_are_of_one_family() {
        for length in 1..=63 {
            let [table, column] = [length, 64 - length].map(|length| "é".repeat(length / 2) + "x");
            let [first, later] =
                [0, 1234].map(|attempt| generated_name(&table, Some(&column), "seq", attempt));
            assert_eq!(name_family(&first), name_family(&later));
        }
        assert_eq!(["a_id_seq", "b_id_seq", "t1"].map(name_family), ["a_id_seq", "b_id_seq", "t1"]);
    }
}
