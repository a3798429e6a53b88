//! Finds the differences that lose data, that existing rows can make fail, or that no SQL can make.
//!
//! A difference without a hazard must succeed on any rows that the old snapshot allows, and keep
//! their values. `tests/postgres/migrations.rs` checks that.

mod keys;
mod omissions;

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use spec_document::words::{article, quote};
use spec_document::{Location, NodeId};

use super::change::ChangeKind;
use super::column_values::ColumnValues;
use super::diff_options::MatchBy;
use super::differences::{Difference, Subject};
use super::enum_pair::EnumPair;
use super::lineage::Lineage;
use super::pair::Pair;
use super::pairing::Pairing;
use super::side::Side;
use super::table_pair::TablePair;
use super::wording::qualified_name;
use super::{changed_ids, reused_ids};
use crate::check::Finding;
use crate::code;
use crate::engine::cast::CastKind;
use crate::engine::column_type::ValueKind;
use crate::engine::model::{Bound, Column, Object};
use crate::engine::number;
use keys::KeyHazards;
use omissions::OmissionHazards;

/// Finds the hazards of one step.
pub(super) struct HazardFinder<'a> {
    pairing: &'a Pairing<'a>,
    lineage: &'a Lineage,
    /// The new snapshot's list of tables, where a dropped table is reported.
    table_list: Location,
    old: &'a Side<'a>,
    changed_ids: HashMap<NodeId, Finding>,
    /// The tables whose own id has a warning. The ids of their columns get no `reused-id`.
    tables_with_id_warning: HashSet<NodeId>,
    keys: KeyHazards<'a>,
    omissions: Option<OmissionHazards<'a>>,
    /// The new names of the enums whose columns keep them, and may hold a value.
    enums_in_use: OnceCell<HashSet<&'a str>>,
}

impl<'a> HazardFinder<'a> {
    pub(super) fn new(
        pairing: &'a Pairing<'a>,
        lineage: &'a Lineage,
        table_list: Location,
        old: &'a Side<'a>,
    ) -> Self {
        Self {
            pairing,
            lineage,
            table_list,
            old,
            changed_ids: changed_ids::find(pairing, old.path),
            omissions: old
                .dump
                .map(|dump| OmissionHazards::new(pairing, dump, old.path, table_list)),
            tables_with_id_warning: HashSet::new(),
            keys: KeyHazards::new(pairing, lineage),
            enums_in_use: OnceCell::new(),
        }
    }

    /// Returns the hazards of `difference`. Those of a table must be asked for before its members'.
    pub(super) fn hazards(&mut self, difference: &Difference<'a>) -> Vec<Finding> {
        let Difference { subject, kind, .. } = *difference;
        if subject.enclosing_table().is_some_and(|table| self.lineage.is_empty_table(table)) {
            return Vec::new();
        }
        let of_id = self.changed_id(subject, kind).or_else(|| self.reused_id(subject, kind));
        if let (Subject::Table(table), Some(_)) = (subject, &of_id) {
            self.tables_with_id_warning.insert(table.pair.latest().object.node.id());
        }
        let of_omissions = self.omissions.iter().flat_map(|own| own.of(difference));
        of_id.into_iter().chain(self.for_rows(subject, kind)).chain(of_omissions).collect()
    }

    /// Returns whether `subject` is an object that the migration itself has created. Such an object
    /// holds no data of the user's.
    fn is_created(&self, subject: Subject<'a>) -> bool {
        self.lineage.has_created(&subject.key())
    }

    fn reused_id(&self, subject: Subject<'a>, kind: ChangeKind) -> Option<Finding> {
        if kind != ChangeKind::Renamed
            || self.is_created(subject)
            || self.tables_with_id_warning.contains(&subject.owner().object().latest().node.id())
        {
            return None;
        }
        let finding = match subject {
            Subject::Table(table) => reused_ids::of_table(table.pair),
            Subject::Column(_, column) => reused_ids::of_column(self.pairing, column),
            _ => None,
        }?;
        let old = subject.object().earliest().name.node;
        Some(self.old.relate(finding, old, "what had the id before"))
    }

    fn changed_id(&mut self, subject: Subject<'a>, kind: ChangeKind) -> Option<Finding> {
        if !matches!(kind, ChangeKind::Added | ChangeKind::Renamed)
            || matches!(subject, Subject::Bound(..))
        {
            return None;
        }
        let finding = self.changed_ids.remove(&subject.object().after()?.node.id())?;
        let help = format!("{}, or match by name", finding.help.as_deref()?);
        Some(finding.help(help).setting("match", "name"))
    }

    fn for_rows(&self, subject: Subject<'a>, kind: ChangeKind) -> Vec<Finding> {
        use ChangeKind::{Added, Definition, Dropped, Nullable, Revalidated, Type};
        let hazard = match (subject, kind) {
            (Subject::Column(table, column), Type) => return self.conversion(table, column),
            (Subject::Table(_) | Subject::Column(..), Dropped) => {
                (!self.is_created(subject)).then(|| self.dropped(subject))
            }
            (Subject::Column(table, column), Added | Nullable) => {
                let values = self.lineage.values(table, column);
                not_null(table, column, &values).or_else(|| short_sequence(table, column))
            }
            (Subject::Bound(table, column, bound), Added | Definition | Revalidated) => {
                let values =
                    self.lineage.values(table, column).converted(&self.pairing.cast(column));
                tighter_bound(table, column, bound.latest(), &values)
            }
            (Subject::Constraint(table, pair), Added | Definition | Revalidated) => {
                self.keys.of_constraint(table, pair.latest())
            }
            (Subject::Index(table, pair), Added | Definition | Revalidated) => {
                self.keys.of_index(table, pair)
            }
            (Subject::EnumValue(own, value), Dropped) => self.removed_value(own, value.earliest()),
            _ => None,
        };
        hazard.into_iter().collect()
    }

    fn dropped(&self, subject: Subject<'a>) -> Finding {
        let old = subject.object().earliest();
        let (at, noun, name, lost) = match subject {
            Subject::Column(table, column) => (
                table.pair.latest().object.name.node.into(),
                "column",
                qualified_name(table, column),
                "values",
            ),
            _ => (self.table_list, "table", quote(old.name()), "rows"),
        };
        let message = format!("the {noun} {name} is dropped, with all its {lost}");
        let finding = Finding::new(&code::DATA_LOSS, at, message);
        self.with_rename_help(finding, old, noun, &format!("keep the {noun}"))
    }

    fn removed_value(&self, own: &EnumPair<'a>, value: &Object<'a>) -> Option<Finding> {
        let in_use = self.enums_in_use.get_or_init(|| {
            let tables = self.pairing.tables.iter();
            let columns =
                tables.flat_map(|table| table.columns.iter().map(move |&own| (table, own)));
            let with_values = columns.filter_map(|(table, column)| {
                let name = self.pairing.same_enum(column)?.pair.latest().name();
                (!self.lineage.values(table, column).are_all_null()).then_some(name)
            });
            with_values.collect()
        });
        let new = Some(own.pair.latest()).filter(|new| in_use.contains(new.name()))?;
        let message = format!(
            "the value {} is removed from the enum {}, but existing rows may hold it",
            quote(value.name()),
            quote(new.name())
        );
        let finding = Finding::new(&code::MAY_FAIL, new.object.name, message);
        Some(self.with_rename_help(finding, *value, "value", "change such rows before you migrate"))
    }

    /// Relates `finding` to the `old` object that is gone, and says how to keep that through a rename.
    fn with_rename_help(
        &self,
        finding: Finding,
        old: Object<'a>,
        noun: &str,
        help: &str,
    ) -> Finding {
        let label = format!("the {noun} that is dropped");
        let finding = self.old.relate(finding, old.name.node, &label);
        if self.old.dump.is_some() {
            return finding
                .help(format!("{help}; a dump has no ids, so another name is another {noun}"));
        }
        let help = format!("{help}; if it has only been renamed,");
        match self.pairing.options.by {
            MatchBy::Id => finding.help(format!("{help} give it its id {}", old.id.value)),
            MatchBy::Name => finding.help(format!("{help} match by id")).setting("match", "id"),
        }
    }

    fn conversion(&self, table: &'a TablePair<'a>, column: Pair<&'a Column<'a>>) -> Vec<Finding> {
        let (old, new) = (column.earliest().ty, column.latest().ty);
        let (name, from, to) = (qualified_name(table, column), old.value, new.value.to_string());
        let hazard = |code, message: String, help: &str| {
            let finding = Finding::new(code, new, message).help(help);
            self.old.relate(finding, old.node, "its type before")
        };
        let (cast, values) = (self.pairing.cast(column), self.lineage.values(table, column));
        let is_created = self.is_created(Subject::Column(table, column));
        if cast.kind == CastKind::Impossible && !(is_created && values.are_all_null()) {
            let message = format!("{name} cannot be converted from `{from}` to `{to}`");
            let help = "add a new column, and drop this one once you have copied its values";
            return vec![hazard(&code::IMPOSSIBLE_CHANGE, message, help)];
        }
        let (effect, mut hazards) = (values.effect(&cast), Vec::new());
        if let Some(lost) = effect.lost.filter(|_| !is_created) {
            let message = format!("{name} loses {lost} as {} `{to}`", article(&to));
            hazards.push(hazard(
                &code::DATA_LOSS,
                message,
                &format!("keep it, and add a new `{to}` column"),
            ));
        }
        if let Some(refused) = effect.refused {
            let message = format!("{name} may hold {refused} `{to}`");
            let finding = hazard(&code::MAY_FAIL, message, "correct such rows before you migrate");
            hazards.push(finding.maybe_note(cast.requirement().map(str::to_owned)));
        } else if column.keeps_sequence() && !cast.to.sizes().contains(&cast.from.sizes()) {
            let message = format!("the sequence of {name} may be past the largest `{}`", cast.to);
            hazards.push(hazard(
                &code::MAY_FAIL,
                message,
                "set the sequence back before you migrate",
            ));
        }
        if let Some(zone) = cast.zone().filter(|zone| zone.is_assumed() && !values.are_all_null()) {
            let message = format!("{name} is converted to `{to}` in the time zone {}", zone.name());
            let help = "name the zone that the times without one are meant in";
            hazards
                .push(hazard(&code::ASSUMED_TIME_ZONE, message, help).setting("time-zone", "ZONE"));
        }
        hazards
    }
}

/// Returns the hazard of a new column whose sequence may end before the table's rows do.
fn short_sequence(table: &TablePair<'_>, column: Pair<&Column<'_>>) -> Option<Finding> {
    let Pair::Added(new) = column else { return None };
    let ValueKind::Integer { max } = new.ty().base.properties().values else { return None };
    (new.has_sequence() && max < i32::MAX.into()).then(|| {
        let message =
            format!("the new column {} can number only {max} rows", qualified_name(table, column));
        Finding::new(&code::MAY_FAIL, new.ty, message).help("give it a wider type")
    })
}

fn not_null(
    table: &TablePair<'_>,
    column: Pair<&Column<'_>>,
    values: &ColumnValues,
) -> Option<Finding> {
    let new = column.after().filter(|new| !new.is_nullable() && values.may_be_null)?;
    let name = qualified_name(table, column);
    let (message, help) = match column {
        Pair::Both(..) => (
            format!("{name} becomes required, but existing rows may hold null"),
            "fill in those rows before you migrate; a default applies only to new rows",
        ),
        _ => (
            format!("the new column {name} is required, but existing rows get no value for it"),
            "give it a `default`, or add it as nullable and require it once it is filled",
        ),
    };
    let at = new.not_null.unwrap_or(new.ty.node);
    Some(Finding::new(&code::MAY_FAIL, at, message).help(help))
}

fn tighter_bound(
    table: &TablePair<'_>,
    column: Pair<&Column<'_>>,
    bound: &Bound<'_>,
    values: &ColumnValues,
) -> Option<Finding> {
    let limit = Some(&bound.limit).filter(|_| !values.are_within(bound))?;
    let message = format!(
        "existing rows may break the `{}` of {} for {}",
        bound.key(),
        number::to_text(&limit.value),
        qualified_name(table, column)
    );
    let help = match column {
        Pair::Added(_) => "give the new column a `default` within the bound",
        _ => "correct such rows before you migrate, or widen the bound",
    };
    Some(Finding::new(&code::MAY_FAIL, limit.node, message).help(help))
}
