//! [`Planner`]: joins the steps between several snapshots into one migration, and one net change.
//!
//! The statements and the hazards are those of the steps, so that the rows end as they would after
//! one migration for each step. The changes compare only the two ends.

use std::cell::LazyCell;
use std::collections::HashMap;

use spec_document::Location;
use spec_document::words::quote;

use super::change::{Change, ChangeKind};
use super::diff_options::DiffOptions;
use super::differences::{self, Difference, Subject};
use super::hazards::HazardFinder;
use super::lineage::{Instance, Lineage};
use super::migration;
use super::pair::Pair;
use super::pairing::Pairing;
use super::side::Side;
use crate::check::Finding;
use crate::code;
use crate::engine::model::{Bound, Object};
use crate::engine::quoting::sql_comment;
use crate::engine::relations::sequence_names;

#[derive(Default)]
pub(crate) struct Plan {
    pub changes: Vec<Change>,
    /// The hazards, at their places in the new snapshot.
    pub hazards: Vec<Finding>,
    pub statements: String,
    /// What the user may have to do after the migration.
    pub notes: Vec<String>,
    /// Why there is no SQL, although the changes are known.
    pub obstacle: Option<Finding>,
}

pub(crate) struct Planner<'o> {
    options: &'o DiffOptions,
    lineage: Lineage,
    /// The statements of each step that has any.
    steps: Vec<String>,
    hazards: Vec<StepHazard>,
}

/// A hazard of one step, with what is needed to find its object in the net change.
struct StepHazard {
    finding: Finding,
    /// Its table or its enum.
    owner: Instance,
    subject: SubjectKey,
    kind: ChangeKind,
}

/// What a difference is about, across steps: an object, or the bound of a column with this key.
#[derive(Clone, PartialEq, Eq, Hash)]
struct SubjectKey {
    object: Instance,
    bound: Option<&'static str>,
}

impl SubjectKey {
    fn new(object: Instance, subject: Subject<'_>) -> Self {
        let bound =
            if let Subject::Bound(.., bound) = subject { Some(bound.latest()) } else { None };
        Self { object, bound: bound.map(Bound::key) }
    }
}

impl<'o> Planner<'o> {
    pub(crate) fn new(options: &'o DiffOptions) -> Self {
        Self { options, lineage: Lineage::default(), steps: Vec::new(), hazards: Vec::new() }
    }

    /// Returns the plan for a migration of one step, which is its own net change.
    pub(crate) fn direct(mut self, old: &Side<'_>, new: &Side<'_>) -> Plan {
        let pairing = self.pairing(old, new);
        let differences = self.differences(&pairing, old, new);
        self.steps.push(migration::statements(&pairing, &differences, old.dump));
        self.lineage.advance(&pairing, &differences);
        self.into_plan([old, new], &pairing, differences, Vec::new())
    }

    /// Adds a step that is not the last.
    pub(crate) fn add_step(&mut self, from: &Side<'_>, to: &Side<'_>) {
        let hazards = self.take_step(from, to).into_iter();
        self.hazards.extend(hazards.map(|hazard| StepHazard {
            finding: for_past_step(hazard.finding, from, to),
            ..hazard
        }));
    }

    /// Adds the last step, which leads from `last` to `new`. The first one started at `old`.
    pub(crate) fn finish(mut self, old: &Side<'_>, last: &Side<'_>, new: &Side<'_>) -> Plan {
        let last_hazards = self.take_step(last, new);
        let is_replaced = |key: &_| self.lineage.has_created(key);
        let net = Pairing::with_replaced(&old.database, &new.database, self.options, &is_replaced);
        self.place_hazards(&net, new.location());
        self.hazards.extend(last_hazards);
        let mut differences = differences::find(&net);
        let without_change = self.attach_hazards(&mut differences);
        self.into_plan([old, new], &net, differences, without_change)
    }

    fn pairing<'a>(&self, from: &'a Side<'a>, to: &'a Side<'a>) -> Pairing<'a>
    where
        'o: 'a,
    {
        Pairing::new(&from.database, &to.database, self.options)
            .rebuilding_for_new_values(&self.lineage.uncommitted_values)
    }

    fn differences<'a>(
        &self,
        pairing: &'a Pairing<'a>,
        from: &'a Side<'a>,
        to: &Side<'a>,
    ) -> Vec<Difference<'a>> {
        let mut differences = differences::find(pairing);
        let mut finder = HazardFinder::new(pairing, &self.lineage, to.location(), from);
        for difference in &mut differences {
            difference.hazards = finder.hazards(difference);
        }
        differences
    }

    /// Adds the statements of a step, and returns its hazards, which point into `to`.
    fn take_step(&mut self, from: &Side<'_>, to: &Side<'_>) -> Vec<StepHazard> {
        let pairing = self.pairing(from, to);
        let differences = self.differences(&pairing, from, to);
        let step = format!("from {} to {}", quote(from.label), quote(to.label));
        let statements = migration::statements(&pairing, &differences, None);
        if !statements.is_empty() {
            self.steps.push(format!("{}\n\n{statements}", sql_comment(&format!("Step {step}"))));
        }
        let mut hazards = Vec::new();
        for difference in differences.iter().filter(|found| !found.hazards.is_empty()) {
            let owner = self.lineage.in_next_step(difference.subject.owner());
            let object = self.lineage.in_next_step(difference.subject);
            let subject = SubjectKey::new(object, difference.subject);
            hazards.extend(difference.hazards.iter().map(|finding| {
                let own = finding.note.as_ref().map(|note| format!("; {note}")).unwrap_or_default();
                StepHazard {
                    finding: finding.clone().note(format!("this is in the step {step}{own}")),
                    owner: owner.clone(),
                    subject: subject.clone(),
                    kind: difference.kind,
                }
            }));
        }
        self.lineage.advance(&pairing, &differences);
        hazards
    }

    /// Points each hazard of an earlier step at its object in the new snapshot. If that is gone, the
    /// hazard points at its owner, or else at `table_list`.
    fn place_hazards(&mut self, net: &Pairing<'_>, table_list: Location) {
        if self.hazards.is_empty() {
            return;
        }
        let place = |(key, object): (_, Object<'_>)| {
            (self.lineage.current(key), Location::from(object.name.node))
        };
        let places: HashMap<_, _> = net.new_objects().map(place).collect();
        for hazard in &mut self.hazards {
            let place = places.get(&hazard.subject.object).or_else(|| places.get(&hazard.owner));
            hazard.finding.at = place.copied().unwrap_or(table_list);
        }
    }

    /// Gives each hazard to the net difference of the same kind, or else to the one that adds, drops
    /// or redefines its object. Returns the others, whose change a later step has undone.
    fn attach_hazards(&mut self, differences: &mut [Difference<'_>]) -> Vec<Finding> {
        let mut positions = HashMap::new();
        for (position, difference) in differences.iter().enumerate() {
            let subject =
                SubjectKey::new(self.lineage.in_net_change(difference.subject), difference.subject);
            positions.insert((subject, difference.kind), position);
        }
        let mut others = Vec::new();
        for StepHazard { finding, subject, kind, .. } in self.hazards.drain(..) {
            let kinds = [kind, ChangeKind::Added, ChangeKind::Dropped, ChangeKind::Definition];
            match kinds.into_iter().find_map(|kind| positions.get(&(subject.clone(), kind))) {
                Some(&position) => differences[position].hazards.push(finding),
                None => others.push(finding),
            }
        }
        others
    }

    fn into_plan(
        self,
        [old, new]: [&Side<'_>; 2],
        net: &Pairing<'_>,
        differences: Vec<Difference<'_>>,
        mut hazards: Vec<Finding>,
    ) -> Plan {
        let changes = Change::list(old, new, &differences);
        hazards.extend(differences.into_iter().flat_map(|difference| difference.hazards));
        // The old snapshot is another document, in which a finding has no place.
        let in_old = || Some(Finding { at: Location::default(), ..old.database.undefined_enum()? });
        let obstacle = new.database.undefined_enum().or_else(in_old);
        let (notes, statements) = (self.grant_notes(net), self.steps.join("\n\n"));
        Plan { changes, hazards, statements, notes, obstacle }
    }

    /// Returns a note for each new sequence of an old table. A role that could insert into the table
    /// until now has no rights on the sequence.
    fn grant_notes(&self, net: &Pairing<'_>) -> Vec<String> {
        let names = LazyCell::new(|| sequence_names(&net.new.tables));
        let mut notes = Vec::new();
        for table in net.tables.iter().filter(|table| matches!(table.pair, Pair::Both(..))) {
            for column in table.pair.latest().columns.iter().filter(|own| own.is_serial()) {
                if self.lineage.has_new_sequence(&table.column_key(column))
                    && let Some(sequence) = names.get(&column.object.node.id())
                {
                    notes.push(format!(
                        "each role that inserts into {} and does not own it needs `GRANT USAGE` on \
                         the new sequence {}",
                        quote(table.pair.latest().name()),
                        quote(sequence)
                    ));
                }
            }
        }
        notes
    }
}

/// Rewords a hazard of the step to `to`. That snapshot is history, so no help may ask to edit it.
fn for_past_step(finding: Finding, from: &Side<'_>, to: &Side<'_>) -> Finding {
    let (start, end) = (quote(from.label), quote(to.label));
    let by_hand = format!("migrate to {start}, make this step by hand, and go on from {end}");
    let help = match finding.code {
        found if *found == code::ASSUMED_TIME_ZONE => finding.help.clone().unwrap_or_default(),
        found if *found == code::DATA_LOSS => {
            "save the values first, if you still need them".into()
        }
        found if *found == code::MAY_FAIL => format!("correct such rows first, or {by_hand}"),
        found if *found == code::IMPOSSIBLE_CHANGE => by_hand,
        _ => format!("if that was not meant, {by_hand}"),
    };
    let mut finding = finding.help(help);
    finding.settings.retain(|&(name, _)| name != "match");
    match to.table_list.zip(finding.at.node).filter(|_| finding.elsewhere.is_none()) {
        Some((list, node)) => {
            finding.related_in(to.path, list.document().node(node), "as it was after that step")
        }
        None => finding,
    }
}
