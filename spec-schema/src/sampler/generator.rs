//! Generates one sample.

use std::collections::HashSet;

use spec_document::{Json, Node};

use super::Choices;
use crate::conjunction::{ARRAY_KEYWORDS, Conjunction, OBJECT_KEYWORDS, TypeSet};
use crate::error::Problem;
use crate::graph::Id;
use crate::validator::Validator;

/// The maximum number of values generated for one sample, failed ones included. A long string
/// counts for several, and so does a search for a text that meets several patterns.
pub(super) const MAX_VALUES: usize = 200_000;
/// About how many optional values a sample has below its top level.
const TARGET_SIZE: usize = 60;
/// The depth below which only required values are generated, and the depth below which none are.
const MAX_NESTING: (usize, usize) = (7, 100);
/// For each attempt at a value, how many of its optional parts it gets, in percent.
const DENSITIES: [usize; 24] =
    [50, 50, 30, 50, 15, 0, 30, 0, 90, 15, 0, 50, 5, 100, 0, 30, 70, 0, 15, 50, 0, 90, 30, 0];
/// The maximum number of times that a value is amended. Meeting one condition may activate the
/// next.
const MAX_AMENDMENTS: usize = 6;

pub(super) struct Generator<'a> {
    pub validator: &'a Validator,
    pub choices: &'a mut Choices,
    min_depths: &'a [u32],
    effort: usize,
    pub budget: usize,
    /// This is above 0 while a unique item is hard to find. Values then come from a wider range.
    pub variety: usize,
    /// The schemas that have failed before, which get few attempts.
    hard: HashSet<Vec<Id>>,
    /// The conjunctions for whose patterns a search has found no text.
    pub unmatchable: HashSet<Vec<Id>>,
}

/// Where a value stands.
#[derive(Clone, Copy)]
pub(super) struct Context<'k> {
    /// The nearest key above it.
    pub key: &'k str,
    pub depth: usize,
    pub attempt: usize,
}

pub(super) type Outcome<T = Json> = Result<T, Problem>;

impl<'k> Context<'k> {
    pub(super) fn inside(self, key: &'k str) -> Self {
        Self { key, depth: self.depth + 1, attempt: 0 }
    }
}

impl<'a> Generator<'a> {
    pub(super) fn new(
        validator: &'a Validator,
        min_depths: &'a [u32],
        choices: &'a mut Choices,
    ) -> Self {
        Self {
            validator,
            choices,
            min_depths,
            effort: MAX_VALUES,
            budget: TARGET_SIZE,
            variety: 0,
            hard: HashSet::new(),
            unmatchable: HashSet::new(),
        }
    }

    pub(super) fn root(mut self) -> Outcome {
        self.value(
            &[self.validator.graph().root()],
            TypeSet::ALL,
            Context { key: "", depth: 0, attempt: 0 },
        )
    }

    /// Returns a value of `types` that all `schemas` accept.
    pub(super) fn value(
        &mut self,
        schemas: &[Id],
        types: TypeSet,
        context: Context<'_>,
    ) -> Outcome {
        let conjunction = Conjunction::new(self.validator.graph(), schemas).only(types);
        if context.depth > MAX_NESTING.1 {
            return Err(
                self.blame(&conjunction, "each value that meets it holds another, without end")
            );
        }
        // Each level that tries again multiplies the work of those below it.
        let is_hard = self.hard.contains(schemas) || context.depth > 2 * MAX_NESTING.0;
        let mut failure = None;
        for attempt in 0..if is_hard { 2 } else { DENSITIES.len() } {
            self.spend(&conjunction, 1)?;
            let made = match self.example(&conjunction, Context { attempt, ..context }) {
                Some(example) => Ok((example, conjunction.clone())),
                None => self.candidate(conjunction.clone(), Context { attempt, ..context }),
            };
            match made.and_then(|(value, narrowed)| self.validated(value, schemas, &narrowed)) {
                Ok(value) => return Ok(value),
                Err(problem) if self.effort == 0 => return Err(failure.unwrap_or(problem)),
                Err(problem) => failure = failure.or(Some(problem)),
            }
        }
        self.hard.insert(schemas.to_vec());
        Err(failure.unwrap_or_else(|| self.blame(&conjunction, "no value meets it")))
    }

    /// Returns how many of its optional parts a value at `context` gets, in percent.
    pub(super) fn density(&self, context: Context<'_>) -> usize {
        if self.is_over_budget(context) && context.attempt < 8 {
            0
        } else {
            DENSITIES[context.attempt]
        }
    }

    fn is_over_budget(&self, context: Context<'_>) -> bool {
        context.depth > MAX_NESTING.0 || (self.budget == 0 && context.depth > 0)
    }

    pub(super) fn spend(&mut self, conjunction: &Conjunction<'_>, effort: usize) -> Outcome<()> {
        self.effort = self.effort.saturating_sub(effort);
        if self.effort > 0 {
            Ok(())
        } else {
            Err(self.blame(
                conjunction,
                "it takes more than the 200,000 values that are tried for a sample",
            ))
        }
    }

    /// Returns the highest value of the lower bound `keyword`, unless that asks for more than
    /// `max`.
    pub(super) fn least(
        &self,
        conjunction: &Conjunction<'_>,
        keyword: &str,
        max: usize,
    ) -> Outcome<usize> {
        let least = counts(conjunction, keyword).max().unwrap_or(0);
        if least <= max {
            Ok(least)
        } else {
            Err(self.blame_keyword(
                conjunction,
                keyword,
                &format!("it asks for more than the limit of {max}"),
            ))
        }
    }

    /// Returns one of the schema's examples or its default, with a small probability.
    fn example(&mut self, conjunction: &Conjunction<'_>, context: Context<'_>) -> Option<Json> {
        let examples: Vec<Node<'_>> = conjunction
            .nodes()
            .flat_map(|node| node.items("examples"))
            .chain(conjunction.data("default"))
            .collect();
        // A whole sample that is an example would hide all else that the schema has.
        let percent = if context.depth == 0 && context.attempt < 4 { 5 } else { 30 };
        self.choices
            .pick(&examples)
            .filter(|_| self.variety == 0 && self.choices.chance(percent))
            .map(Json::from)
    }

    /// Returns a value, and the conjunction with the branches and conditions that it was made for.
    fn candidate(
        &mut self,
        mut conjunction: Conjunction<'a>,
        context: Context<'_>,
    ) -> Outcome<(Json, Conjunction<'a>)> {
        conjunction = self.with_branches(conjunction, context)?;
        let conditions: Vec<Id> = conjunction
            .parts
            .iter()
            .copied()
            .filter(|&id| conjunction.open_forks(id).any(|(_, keyword)| keyword == "if"))
            .collect();
        let mut wanted = Vec::new();
        if !conditions.is_empty() && self.choices.chance(self.density(context)) {
            let options: Vec<_> = conditions.iter().map(|&id| (id, usize::MAX - 1)).collect();
            let condition = conjunction.graph
                [conditions[self.choices.least_used(&options).unwrap_or(0)]]
            .subschemas("if")
            .collect::<Vec<_>>();
            wanted = condition
                .iter()
                .flat_map(|&id| conjunction.graph.properties(id))
                .map(|(key, _)| key)
                .collect();
            conjunction = self.with_branches(conjunction.with(&condition), context)?;
        }
        let mut value = self.plain(&conjunction, &wanted, None, context)?;
        for _ in 0..MAX_AMENDMENTS {
            let more = self.implied_schemas(&conjunction, &value);
            if more.is_empty() {
                break;
            }
            conjunction = self.with_branches(conjunction.with(&more), context)?;
            value = self.plain(&conjunction, &wanted, Some(value), context)?;
        }
        Ok((value, conjunction))
    }

    /// Returns `conjunction` with one branch of each of its unions.
    fn with_branches(
        &mut self,
        mut conjunction: Conjunction<'a>,
        context: Context<'_>,
    ) -> Outcome<Conjunction<'a>> {
        loop {
            let open = conjunction
                .parts
                .iter()
                .flat_map(|&id| conjunction.open_forks(id))
                .find(|&(_, keyword)| keyword != "if");
            let Some(union) = open else { return Ok(conjunction) };
            let mut cases = conjunction.fork(union).cases;
            self.spend(&conjunction, 1 + cases.len() / 8)?;
            let height = |case: &Conjunction<'_>| self.min_depths[case.parts[0].0];
            let lowest = cases.iter().map(height).min().unwrap_or(0);
            let highest = if self.is_over_budget(context) && context.attempt < 2 {
                lowest
            } else {
                lowest.max(u32::MAX - 1)
            };
            cases.retain(|case| height(case) <= highest);
            let options: Vec<_> =
                cases.iter().map(|case| (case.parts[0], usize::MAX - 2)).collect();
            // Choosing in rotation would always pair the same branches of two unions.
            let position = if context.attempt == 0 {
                self.choices.least_used(&options)
            } else {
                Some(self.choices.below(cases.len()))
            };
            match position.filter(|_| !cases.is_empty()) {
                Some(position) => conjunction = cases.swap_remove(position),
                None => {
                    return Err(self.blame_keyword(
                        &conjunction,
                        union.1,
                        "no branch fits the rest of the schema",
                    ));
                }
            }
        }
    }

    /// Returns the schemas that conditions and dependencies apply to `value`, and that
    /// `conjunction` lacks.
    fn implied_schemas(&self, conjunction: &Conjunction<'a>, value: &Json) -> Vec<Id> {
        if !conjunction.has_any(&["if", "dependencies", "dependentSchemas"]) {
            return Vec::new();
        }
        let document = value.to_document();
        let Some(root) = document.root() else { return Vec::new() };
        let mut more = Vec::new();
        for node in conjunction.nodes() {
            for condition in node.subschemas("if") {
                more.extend(node.subschemas(if self.validator.accepts(condition, root) {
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
        more.retain(|id| !conjunction.parts.contains(id));
        more
    }

    /// Returns a value for the keywords that need no choice. It keeps what it can of an `earlier`
    /// one.
    fn plain(
        &mut self,
        conjunction: &Conjunction<'a>,
        wanted: &[&'a str],
        earlier: Option<Json>,
        context: Context<'_>,
    ) -> Outcome {
        if let Some(values) = conjunction.values() {
            let owner = conjunction
                .parts
                .iter()
                .copied()
                .find(|&id| conjunction.graph[id].values().is_some());
            let options: Vec<_> =
                (0..values.len()).filter_map(|position| Some((owner?, position))).collect();
            let value = self.choices.least_used(&options).map(|position| values[position].into());
            return value.ok_or_else(|| {
                self.blame(conjunction, "none of its values fits the rest of the schema")
            });
        }
        let types = likely_kinds(conjunction, context);
        if let Some(Json::Map(members)) = earlier.filter(|_| conjunction.types.has(TypeSet::OBJECT))
        {
            return self.object(conjunction, wanted, Some(members), context);
        }
        match self.choices.pick(&types) {
            Some(TypeSet::OBJECT) => self.object(conjunction, wanted, None, context),
            Some(TypeSet::ARRAY) => self.list(conjunction, context),
            Some(TypeSet::STRING) => self.text(conjunction, context).map(Json::String),
            Some(TypeSet::NUMBER) => Ok(self.number(conjunction, context)),
            Some(TypeSet::BOOLEAN) => Ok(self.choices.chance(50).into()),
            Some(_) => Ok(Json::Null),
            None => Err(self.blame(conjunction, "it accepts no value of any type")),
        }
    }

    pub(super) fn accepts(&self, schemas: &[Id], value: &Json) -> bool {
        let accepts = |id, root| {
            if id == self.validator.graph().root() {
                self.validator.is_valid(root)
            } else {
                self.validator.accepts(id, root)
            }
        };
        value.to_document().root().is_some_and(|root| schemas.iter().all(|&id| accepts(id, root)))
    }

    fn validated(&self, value: Json, schemas: &[Id], conjunction: &Conjunction<'_>) -> Outcome {
        if self.accepts(schemas, &value) {
            return Ok(value);
        }
        let document = value.to_document();
        let refusing: Vec<Id> = conjunction
            .parts
            .iter()
            .copied()
            .filter(|&id| document.root().is_some_and(|root| !self.validator.accepts(id, root)))
            .collect();
        let unmet = refusing
            .iter()
            .find_map(|&id| self.validator.failed_keywords(id, document.root()?).first().copied());
        let combining = ["not", "oneOf", "contains", "if"].into_iter().find(|keyword| {
            refusing.iter().any(|&id| conjunction.graph[id].data(keyword).is_some())
        });
        let refusing = Conjunction {
            parts: [refusing, conjunction.parts.clone()].concat(),
            ..conjunction.clone()
        };
        Err(self.blame_keyword(
            &refusing,
            unmet.or(combining).unwrap_or_default(),
            "it refuses each value that was tried",
        ))
    }

    pub(super) fn blame(&self, conjunction: &Conjunction<'_>, cause: &str) -> Problem {
        let graph = self.validator.graph();
        let node = conjunction
            .nodes()
            .find(|node| node.data("$ref").is_none())
            .unwrap_or(&graph[graph.root()]);
        node.problem(format!(
            "found no sample for the schema at `#{}`: {cause}",
            node.source().pointer()
        ))
    }

    pub(super) fn blame_keyword(
        &self,
        conjunction: &Conjunction<'_>,
        keyword: &str,
        cause: &str,
    ) -> Problem {
        let Some((node, value)) =
            conjunction.nodes().find_map(|node| Some((node, node.data(keyword)?)))
        else {
            return self.blame(conjunction, cause);
        };
        node.file.problem(
            value,
            format!("found no sample for `{keyword}` at `#{}`: {cause}", node.source().pointer()),
        )
    }
}

/// Returns every value of a keyword that holds a count.
pub(super) fn counts(conjunction: &Conjunction<'_>, keyword: &str) -> impl Iterator<Item = usize> {
    conjunction
        .data(keyword)
        .map(|count| count.as_i64().and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX))
}

/// Returns the JSON types that a schema allows. Without a `type`, the first attempts use only those
/// that its keywords constrain.
fn likely_kinds(conjunction: &Conjunction<'_>, context: Context<'_>) -> Vec<TypeSet> {
    let signs: [(TypeSet, &[&str]); 6] = [
        (TypeSet::OBJECT, &OBJECT_KEYWORDS),
        (TypeSet::OBJECT, &["minProperties", "propertyNames", "dependencies"]),
        (TypeSet::ARRAY, &ARRAY_KEYWORDS),
        (TypeSet::ARRAY, &["minItems", "maxItems", "contains", "uniqueItems"]),
        (
            TypeSet::NUMBER,
            &["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
        ),
        (TypeSet::STRING, &["pattern", "format", "minLength", "maxLength"]),
    ];
    let spoken = signs
        .into_iter()
        .filter(|(_, keywords)| conjunction.has_any(keywords))
        .fold(TypeSet::NONE, |all, (kind, _)| all | kind);
    let likely = conjunction.types & if spoken == TypeSet::NONE { TypeSet::STRING } else { spoken };
    let is_free = !conjunction.has_any(&["type"]) && context.attempt < 8 && likely != TypeSet::NONE;
    (if is_free { likely } else { conjunction.types }).each().map(|(_, kind)| kind).collect()
}
