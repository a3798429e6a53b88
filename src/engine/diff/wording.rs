//! The parts of a finding that name a difference, and that place it.

use spec_document::Location;
use spec_document::words::quote;

use super::change::ChangeKind;
use super::differences::{Difference, Subject};
use super::pair::Pair;
use super::table_pair::TablePair;
use crate::engine::model::Column;

/// Returns the start of a message, such as "dropping the column `a.b`".
pub(super) fn action(difference: &Difference<'_>) -> String {
    let verb = match difference.kind {
        ChangeKind::Added => "adding",
        ChangeKind::Dropped => "dropping",
        ChangeKind::Type => "changing the type of",
        ChangeKind::Renamed => "renaming",
        ChangeKind::Description => "describing",
        ChangeKind::Revalidated => "rebuilding",
        _ => "changing",
    };
    let name = quote(difference.subject.object().latest().name());
    let (noun, name) = match difference.subject {
        Subject::Enum(_) => ("enum", name),
        Subject::EnumValue(..) => ("value", name),
        Subject::Table(_) => ("table", name),
        Subject::Column(table, column) => ("column", qualified_name(table, column)),
        Subject::Bound(.., bound) => ("bound", quote(bound.latest().name)),
        Subject::Constraint(..) => ("constraint", name),
        Subject::Index(..) => ("index", name),
    };
    format!("{verb} the {noun} {name}")
}

/// Returns `table.column` between backticks, with the latest names.
pub(super) fn qualified_name(table: &TablePair<'_>, column: Pair<&Column<'_>>) -> String {
    format!("`{}.{}`", table.pair.latest().name(), column.latest().name())
}

/// Returns the place of the object's name in the new snapshot, or else that of its table or its enum.
pub(super) fn location(difference: &Difference<'_>) -> Option<Location> {
    let [own, owner] = [difference.subject, difference.subject.owner()].map(Subject::object);
    Some(own.after().or(owner.after())?.name.node.into())
}
