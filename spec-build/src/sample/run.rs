//! The making of one sample.

use std::collections::HashSet;

use spec_document::{Json, Node};

use super::choice::Choices;
use crate::error::Problem;
use crate::graph::Id;
use crate::judge::Judge;
use crate::view::{ARRAY_KEYWORDS, Kinds, OBJECT_KEYWORDS, View};

/// The most values that are made for one sample, failed ones included. A long string counts for several.
pub(super) const EFFORT: usize = 200_000;
/// About how many optional values a sample has below its top level.
const ROOM: usize = 60;
/// Below this level, only what is required is made; and below the second, nothing.
const DEEPEST: (usize, usize) = (7, 100);
/// For each attempt at a value, how many of its optional parts it gets, in percent.
const DENSITIES: [usize; 24] =
    [50, 50, 30, 50, 15, 0, 30, 0, 90, 15, 0, 50, 5, 100, 0, 30, 70, 0, 15, 50, 0, 90, 30, 0];
/// Meeting one condition may bring in the next.
const MOST_AMENDMENTS: usize = 6;

pub(super) struct Run<'a> {
    pub judge: &'a Judge,
    pub choices: &'a mut Choices,
    heights: &'a [u32],
    effort: usize,
    pub room: usize,
    /// Above 0 while a unique item is hard to find: values then come from a wider range.
    pub variety: usize,
    /// The schemas that have failed before, which get few attempts.
    hard: HashSet<Vec<Id>>,
}

/// Where a value stands.
#[derive(Clone, Copy)]
pub(super) struct Place<'k> {
    /// The nearest key above it.
    pub key: &'k str,
    pub depth: usize,
    pub attempt: usize,
}

pub(super) type Outcome<T = Json> = Result<T, Problem>;

impl<'k> Place<'k> {
    pub(super) fn inside(self, key: &'k str) -> Self {
        Self { key, depth: self.depth + 1, attempt: 0 }
    }
}

impl<'a> Run<'a> {
    pub(super) fn new(judge: &'a Judge, heights: &'a [u32], choices: &'a mut Choices) -> Self {
        Self {
            judge,
            choices,
            heights,
            effort: EFFORT,
            room: ROOM,
            variety: 0,
            hard: HashSet::new(),
        }
    }

    pub(super) fn root(mut self) -> Outcome {
        self.value(
            &[self.judge.graph().root()],
            Kinds::ALL,
            Place { key: "", depth: 0, attempt: 0 },
        )
    }

    /// A value of `kinds` that all `schemas` accept.
    pub(super) fn value(&mut self, schemas: &[Id], kinds: Kinds, place: Place<'_>) -> Outcome {
        let view = View::new(self.judge.graph(), schemas).only(kinds);
        if place.depth > DEEPEST.1 {
            return Err(self.blame(&view, "each value that meets it holds another, without end"));
        }
        // Each level that tries again multiplies the work of those below it.
        let is_hard = self.hard.contains(schemas) || place.depth > 2 * DEEPEST.0;
        let mut failure = None;
        for attempt in 0..if is_hard { 2 } else { DENSITIES.len() } {
            self.spend(&view, 1)?;
            let made = match self.example(&view, Place { attempt, ..place }) {
                Some(example) => Ok((example, view.clone())),
                None => self.candidate(view.clone(), Place { attempt, ..place }),
            };
            match made.and_then(|(value, narrowed)| self.judged(value, schemas, &narrowed)) {
                Ok(value) => return Ok(value),
                Err(problem) if self.effort == 0 => return Err(failure.unwrap_or(problem)),
                Err(problem) => failure = failure.or(Some(problem)),
            }
        }
        self.hard.insert(schemas.to_vec());
        Err(failure.unwrap_or_else(|| self.blame(&view, "no value meets it")))
    }

    /// How many of its optional parts a value at `place` gets, in percent.
    pub(super) fn density(&self, place: Place<'_>) -> usize {
        if self.is_cramped(place) && place.attempt < 8 { 0 } else { DENSITIES[place.attempt] }
    }

    fn is_cramped(&self, place: Place<'_>) -> bool {
        place.depth > DEEPEST.0 || (self.room == 0 && place.depth > 0)
    }

    pub(super) fn spend(&mut self, view: &View<'_>, effort: usize) -> Outcome<()> {
        self.effort = self.effort.saturating_sub(effort);
        if self.effort > 0 {
            Ok(())
        } else {
            Err(self
                .blame(view, "it takes more than the 200,000 values that are tried for a sample"))
        }
    }

    /// The highest value of the lower bound `keyword`, unless that asks for more than `most`.
    pub(super) fn least(&self, view: &View<'_>, keyword: &str, most: usize) -> Outcome<usize> {
        let least = counts(view, keyword).max().unwrap_or(0);
        if least <= most {
            Ok(least)
        } else {
            Err(self.blame_keyword(
                view,
                keyword,
                &format!("it asks for more than the limit of {most}"),
            ))
        }
    }

    /// Now and then, one of the schema's own examples or its default.
    fn example(&mut self, view: &View<'_>, place: Place<'_>) -> Option<Json> {
        let examples: Vec<Node<'_>> = view
            .nodes()
            .flat_map(|node| node.items("examples"))
            .chain(view.data("default"))
            .collect();
        // A whole sample that is an example would hide all else that the schema has.
        let percent = if place.depth == 0 && place.attempt < 4 { 5 } else { 30 };
        self.choices
            .pick(&examples)
            .filter(|_| self.variety == 0 && self.choices.chance(percent))
            .map(Json::from)
    }

    /// A value, and the view with the branches and conditions that it was made for.
    fn candidate(&mut self, mut view: View<'a>, place: Place<'_>) -> Outcome<(Json, View<'a>)> {
        view = self.with_branches(view, place)?;
        let conditions: Vec<Id> = view
            .parts
            .iter()
            .copied()
            .filter(|&id| view.open_forks(id).any(|(_, keyword)| keyword == "if"))
            .collect();
        let mut wanted = Vec::new();
        if !conditions.is_empty() && self.choices.chance(self.density(place)) {
            let options: Vec<_> = conditions.iter().map(|&id| (id, usize::MAX - 1)).collect();
            let condition = view.graph[conditions[self.choices.least_used(&options).unwrap_or(0)]]
                .under("if")
                .collect::<Vec<_>>();
            wanted = condition
                .iter()
                .flat_map(|&id| view.graph.properties(id))
                .map(|(key, _)| key)
                .collect();
            view = self.with_branches(view.with(&condition), place)?;
        }
        let mut value = self.plain(&view, &wanted, None, place)?;
        for _ in 0..MOST_AMENDMENTS {
            let more = self.brought_in(&view, &value);
            if more.is_empty() {
                break;
            }
            view = self.with_branches(view.with(&more), place)?;
            value = self.plain(&view, &wanted, Some(value), place)?;
        }
        Ok((value, view))
    }

    /// `view` with one branch of each of its unions.
    fn with_branches(&mut self, mut view: View<'a>, place: Place<'_>) -> Outcome<View<'a>> {
        loop {
            let open = view
                .parts
                .iter()
                .flat_map(|&id| view.open_forks(id))
                .find(|&(_, keyword)| keyword != "if");
            let Some(union) = open else { return Ok(view) };
            let mut cases = view.fork(union).cases;
            self.spend(&view, 1 + cases.len() / 8)?;
            let height = |case: &View<'_>| self.heights[case.parts[0].0];
            let lowest = cases.iter().map(height).min().unwrap_or(0);
            let highest = if self.is_cramped(place) && place.attempt < 2 {
                lowest
            } else {
                lowest.max(u32::MAX - 1)
            };
            cases.retain(|case| height(case) <= highest);
            let options: Vec<_> =
                cases.iter().map(|case| (case.parts[0], usize::MAX - 2)).collect();
            // In turn, two unions would always pair the same branches.
            let position = if place.attempt == 0 {
                self.choices.least_used(&options)
            } else {
                Some(self.choices.below(cases.len()))
            };
            match position.filter(|_| !cases.is_empty()) {
                Some(position) => view = cases.swap_remove(position),
                None => {
                    return Err(self.blame_keyword(
                        &view,
                        union.1,
                        "no branch fits the rest of the schema",
                    ));
                }
            }
        }
    }

    /// The schemas that conditions and dependencies apply to `value`, and that `view` lacks.
    fn brought_in(&self, view: &View<'a>, value: &Json) -> Vec<Id> {
        if !view.has_any(&["if", "dependencies", "dependentSchemas"]) {
            return Vec::new();
        }
        let document = value.to_document();
        let Some(root) = document.root() else { return Vec::new() };
        let mut more = Vec::new();
        for node in view.nodes() {
            for condition in node.under("if") {
                more.extend(node.under(if self.judge.accepts(condition, root) {
                    "then"
                } else {
                    "else"
                }));
            }
            let dependents = node.named("dependencies").chain(node.named("dependentSchemas"));
            more.extend(
                dependents.filter(|(key, _)| root.get(key).is_some()).map(|(_, schema)| schema),
            );
        }
        more.retain(|id| !view.parts.contains(id));
        more
    }

    /// A value for the keywords that need no choice. It keeps what it can of an `earlier` one.
    fn plain(
        &mut self,
        view: &View<'a>,
        wanted: &[&'a str],
        earlier: Option<Json>,
        place: Place<'_>,
    ) -> Outcome {
        if let Some(values) = view.values() {
            let owner = view.parts.iter().copied().find(|&id| view.graph[id].values().is_some());
            let options: Vec<_> =
                (0..values.len()).filter_map(|position| Some((owner?, position))).collect();
            let value = self.choices.least_used(&options).map(|position| values[position].into());
            return value
                .ok_or_else(|| self.blame(view, "none of its values fits the rest of the schema"));
        }
        let kinds = likely_kinds(view, place);
        if let Some(Json::Map(members)) = earlier.filter(|_| view.kinds.has(Kinds::OBJECT)) {
            return self.object(view, wanted, Some(members), place);
        }
        match self.choices.pick(&kinds) {
            Some(Kinds::OBJECT) => self.object(view, wanted, None, place),
            Some(Kinds::ARRAY) => self.list(view, place),
            Some(Kinds::STRING) => self.text(view, place).map(Json::String),
            Some(Kinds::NUMBER) => Ok(self.number(view, place)),
            Some(Kinds::BOOLEAN) => Ok(self.choices.chance(50).into()),
            Some(_) => Ok(Json::Null),
            None => Err(self.blame(view, "it accepts no value of any type")),
        }
    }

    pub(super) fn accepts(&self, schemas: &[Id], value: &Json) -> bool {
        let accepts = |id, root| {
            if id == self.judge.graph().root() {
                self.judge.is_valid(root)
            } else {
                self.judge.accepts(id, root)
            }
        };
        value.to_document().root().is_some_and(|root| schemas.iter().all(|&id| accepts(id, root)))
    }

    fn judged(&self, value: Json, schemas: &[Id], view: &View<'_>) -> Outcome {
        if self.accepts(schemas, &value) {
            return Ok(value);
        }
        let document = value.to_document();
        let refusing: Vec<Id> = view
            .parts
            .iter()
            .copied()
            .filter(|&id| document.root().is_some_and(|root| !self.judge.accepts(id, root)))
            .collect();
        let unmet =
            refusing.iter().find_map(|&id| self.judge.unmet(id, document.root()?).first().copied());
        let combining = ["not", "oneOf", "contains", "if"]
            .into_iter()
            .find(|keyword| refusing.iter().any(|&id| view.graph[id].data(keyword).is_some()));
        let refusing = View { parts: [refusing, view.parts.clone()].concat(), ..view.clone() };
        Err(self.blame_keyword(
            &refusing,
            unmet.or(combining).unwrap_or_default(),
            "it refuses each value that was tried",
        ))
    }

    pub(super) fn blame(&self, view: &View<'_>, cause: &str) -> Problem {
        let graph = self.judge.graph();
        let node =
            view.nodes().find(|node| node.data("$ref").is_none()).unwrap_or(&graph[graph.root()]);
        node.problem(format!(
            "found no sample for the schema at `#{}`: {cause}",
            node.source().pointer()
        ))
    }

    pub(super) fn blame_keyword(&self, view: &View<'_>, keyword: &str, cause: &str) -> Problem {
        let Some((node, value)) = view.nodes().find_map(|node| Some((node, node.data(keyword)?)))
        else {
            return self.blame(view, cause);
        };
        node.file.problem(
            value,
            format!("found no sample for `{keyword}` at `#{}`: {cause}", node.source().pointer()),
        )
    }
}

/// Every value of a keyword that holds a count.
pub(super) fn counts(view: &View<'_>, keyword: &str) -> impl Iterator<Item = usize> {
    view.data(keyword)
        .map(|count| count.as_whole().and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX))
}

/// The kinds that a schema allows; without a `type`, at first only those that its keywords speak of.
fn likely_kinds(view: &View<'_>, place: Place<'_>) -> Vec<Kinds> {
    let signs: [(Kinds, &[&str]); 6] = [
        (Kinds::OBJECT, &OBJECT_KEYWORDS),
        (Kinds::OBJECT, &["minProperties", "propertyNames", "dependencies"]),
        (Kinds::ARRAY, &ARRAY_KEYWORDS),
        (Kinds::ARRAY, &["minItems", "maxItems", "contains", "uniqueItems"]),
        (
            Kinds::NUMBER,
            &["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
        ),
        (Kinds::STRING, &["pattern", "format", "minLength", "maxLength"]),
    ];
    let spoken = signs
        .into_iter()
        .filter(|(_, keywords)| view.has_any(keywords))
        .fold(Kinds::NONE, |all, (kind, _)| all | kind);
    let likely = view.kinds & if spoken == Kinds::NONE { Kinds::STRING } else { spoken };
    let is_free = !view.has_any(&["type"]) && place.attempt < 8 && likely != Kinds::NONE;
    (if is_free { likely } else { view.kinds }).each().map(|(_, kind)| kind).collect()
}
