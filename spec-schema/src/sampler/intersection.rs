//! Finds a text that meets several patterns at once, by a search through their automata.
//!
//! A look-ahead counts as a pattern of its own. Look-behinds are ignored, and the text is of
//! printable ASCII, so it still has to be validated.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};

use super::Choices;
use super::from_pattern::{look_arounds, without_look_arounds};
use crate::pattern::{Engine, translate};

/// The most states that are kept for each length of the text.
const MAX_WIDTH: usize = 256;
/// The most states that a search expands, in all its automata together.
const MAX_STATES: usize = 40_000;
/// Building an automaton takes about as long as generating this many values, and as expanding as
/// many states.
const AUTOMATON_COST: usize = 50;

/// A pattern, and whether the text must match it or must not.
#[derive(Clone, Copy)]
pub(super) struct Constraint<'a> {
    pub pattern: &'a str,
    pub must_match: bool,
}

/// A state of each automaton, and the step that led there from the previous layer.
struct State {
    ids: Vec<LazyStateID>,
    parent: usize,
    byte: u8,
}

/// Returns a text that meets all `constraints`. It is as short as they and `length` allow, but
/// not shorter than `preferred` if it need not be. The work is added to `cost`, as a number of values.
pub(super) fn text(
    constraints: &[Constraint<'_>],
    length: &RangeInclusive<usize>,
    preferred: usize,
    choices: &mut Choices,
    cost: &mut usize,
) -> Option<String> {
    let mut automata = Vec::new();
    for constraint in constraints {
        *cost += AUTOMATON_COST + constraint.pattern.len();
        automata.extend(Automaton::all_of(*constraint)?);
    }
    let ids = automata.iter_mut().map(Automaton::start).collect::<Option<_>>()?;
    let mut layers = vec![vec![State { ids, parent: 0, byte: 0 }]];
    let (mut found, mut expanded) = (None, 0);
    let (mut reached, mut can_match) = (HashSet::new(), false);
    for count in 0..=*length.end() {
        let layer = &layers[count];
        let mut accepts = |state: &State| {
            automata.iter_mut().zip(&state.ids).all(|(automaton, &id)| automaton.accepts(id))
        };
        if let Some(position) = layer.iter().position(&mut accepts) {
            can_match = true;
            found = length.contains(&count).then_some((count, position)).or(found);
        }
        let known = reached.len();
        reached.extend(layer.iter().map(|state| state.ids.clone()));
        // If no state is new and none has accepted, no longer text can match either.
        let is_hopeless = !can_match && reached.len() == known && layer.len() < MAX_WIDTH;
        expanded += layer.len() * automata.len();
        *cost += layer.len() * automata.len();
        if layer.is_empty()
            || is_hopeless
            || expanded > MAX_STATES
            || (found.is_some() && count >= preferred)
        {
            break;
        }
        layers.push(next_layer(&mut automata, layer, choices)?);
    }
    let (count, mut position) = found?;
    let mut bytes = Vec::new();
    for layer in layers[1..=count].iter().rev() {
        bytes.push(layer[position].byte);
        position = layer[position].parent;
    }
    Some(bytes.into_iter().rev().map(char::from).collect())
}

/// Returns the states that one more character leads to. Each is reached by the plainest character.
fn next_layer(
    automata: &mut [Automaton],
    layer: &[State],
    choices: &mut Choices,
) -> Option<Vec<State>> {
    let mut alphabet: Vec<u8> = (b' '..=b'~').collect();
    choices.rng.shuffle(&mut alphabet);
    alphabet.sort_by_key(|byte| {
        (!byte.is_ascii_lowercase(), !byte.is_ascii_alphanumeric(), *byte == b' ')
    });
    let (mut next, mut seen) = (Vec::new(), HashSet::new());
    for (parent, state) in layer.iter().enumerate() {
        for &byte in &alphabet {
            let steps = automata
                .iter_mut()
                .zip(&state.ids)
                .map(|(automaton, &id)| automaton.step(id, byte));
            let ids: Vec<_> = steps.collect::<Option<_>>()?;
            let is_dead = automata
                .iter()
                .zip(&ids)
                .any(|(automaton, id)| automaton.must_match && id.is_dead());
            if !is_dead && seen.insert(ids.clone()) {
                next.push(State { ids, parent, byte });
            }
        }
    }
    if next.len() > MAX_WIDTH {
        choices.rng.shuffle(&mut next);
        next.truncate(MAX_WIDTH);
    }
    Some(next)
}

struct Automaton {
    dfa: DFA,
    cache: Cache,
    must_match: bool,
}

impl Automaton {
    /// Returns an automaton for the pattern without its look-arounds, and one for each look-ahead.
    fn all_of(Constraint { pattern, must_match }: Constraint<'_>) -> Option<Vec<Self>> {
        let pattern = translate(pattern, Engine::Linear).ok()?;
        let mut automata = vec![Self::new(&without_look_arounds(&pattern), must_match)?];
        for group in look_arounds(&pattern).into_iter().filter(|_| must_match) {
            let is_positive = pattern[group.clone()].starts_with("(?=");
            if is_positive || pattern[group.clone()].starts_with("(?!") {
                let inside =
                    without_look_arounds(&pattern[group.start + "(?=".len()..group.end - 1]);
                let before = without_look_arounds(&pattern[..group.start]);
                automata.push(Self::new(&closed(&format!("{before}(?:{inside})")), is_positive)?);
            }
        }
        Some(automata)
    }

    fn new(pattern: &str, must_match: bool) -> Option<Self> {
        // Clearing the cache would make the ids of earlier states meaningless.
        let config = DFA::config()
            .match_kind(MatchKind::All)
            .minimum_cache_clear_count(Some(0))
            .cache_capacity(16 << 20);
        let dfa = DFA::builder()
            .configure(config)
            .build(&format!("(?s:.)*(?:{pattern})(?s:.)*$"))
            .ok()?;
        Some(Self { cache: dfa.create_cache(), dfa, must_match })
    }

    fn start(&mut self) -> Option<LazyStateID> {
        self.dfa.start_state(&mut self.cache, &start::Config::new().anchored(Anchored::Yes)).ok()
    }

    fn step(&mut self, id: LazyStateID, byte: u8) -> Option<LazyStateID> {
        self.dfa.next_state(&mut self.cache, id, byte).ok()
    }

    fn accepts(&mut self, id: LazyStateID) -> bool {
        self.dfa
            .next_eoi_state(&mut self.cache, id)
            .is_ok_and(|end| end.is_match() == self.must_match)
    }
}

/// Returns the start of a translated pattern with its open groups closed.
fn closed(start: &str) -> String {
    let plain = start.replace(r"\\", "").replace(r"\(", "").replace(r"\)", "");
    start.to_owned()
        + &")".repeat(plain.matches('(').count().saturating_sub(plain.matches(')').count()))
}
