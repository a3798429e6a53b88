//! Generates a text for a regular expression. Look-arounds are ignored, so the text still has to be
//! validated.

use std::ops::{Range, RangeInclusive};

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};

use super::Choices;
use crate::pattern::{Engine, translate};

/// The characters that are taken from a class, and how likely each set is the first to be tried.
const ALPHABETS: [(RangeInclusive<char>, usize); 4] =
    [('a'..='z', 75), ('0'..='9', 60), ('A'..='Z', 70), ('!'..='~', 100)];

pub(super) fn text(
    pattern: &str,
    length: RangeInclusive<usize>,
    variety: usize,
    choices: &mut Choices,
) -> Option<String> {
    let hir = regex_syntax::parse(&without_look_arounds(&translate(pattern, Engine::Linear).ok()?))
        .ok()?;
    let shortest = hir.properties().minimum_len().filter(|&shortest| shortest <= 1_000_000)?;
    let needed = length.start().saturating_sub(shortest);
    let spare =
        (needed + 3 + variety.min(8) + choices.below(8)).min(length.end().saturating_sub(shortest));
    let mut writer = Writer { text: String::new(), needed, spare, choices };
    writer.write(&hir);
    Some(writer.text)
}

struct Writer<'a> {
    text: String,
    /// The numbers of characters beyond the minimum that the repetitions must still add, and may
    /// add.
    needed: usize,
    spare: usize,
    choices: &'a mut Choices,
}

impl Writer<'_> {
    fn write(&mut self, hir: &Hir) {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text += &String::from_utf8_lossy(&literal.0),
            HirKind::Class(Class::Unicode(class)) => self.class(class),
            HirKind::Class(Class::Bytes(class)) => {
                class.to_unicode_class().iter().for_each(|class| self.class(class));
            }
            HirKind::Repetition(repetition) => self.repeat(repetition),
            HirKind::Capture(group) => self.write(&group.sub),
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.write(part)),
            HirKind::Alternation(options) => {
                let position = self.choices.below(options.len());
                self.write(&options[position]);
            }
        }
    }

    fn repeat(&mut self, Repetition { min, max, sub, .. }: &Repetition) {
        let size = sub.properties().minimum_len().unwrap_or(1);
        // An expression that matches the empty text meets any minimum count without being repeated.
        let least = if size == 0 { 0 } else { *min as usize };
        let size = size.max(1);
        let max = max.map_or(usize::MAX, |max| max as usize - least).min(self.spare / size);
        let more = self.choices.below(max.min(6) + 1).max(self.needed.div_ceil(size)).min(max);
        (self.needed, self.spare) =
            (self.needed.saturating_sub(more * size), self.spare - more * size);
        for _ in 0..least + more {
            self.write(sub);
        }
    }

    fn class(&mut self, class: &ClassUnicode) {
        let has = |c: &char| {
            class
                .ranges()
                .iter()
                .take_while(|range| range.start() <= *c)
                .any(|range| *c <= range.end())
        };
        let mut members = Vec::new();
        for (alphabet, percent) in ALPHABETS {
            let own: Vec<char> = alphabet.filter(has).collect();
            // Punctuation is chosen rarely, unless the class has nothing else.
            if !own.is_empty() && (members.is_empty() || percent < 100 || self.choices.chance(20)) {
                members = own;
                if self.choices.chance(percent) {
                    break;
                }
            }
        }
        let any =
            class.ranges().first().map(|range| self.choices.rng.char(range.start()..=range.end()));
        self.text.extend(self.choices.pick(&members).or(any));
    }
}

/// Returns where the outermost look-ahead and look-behind groups are. Each literal bracket in
/// `pattern` must be escaped.
pub(super) fn look_arounds(pattern: &str) -> Vec<Range<usize>> {
    let (mut groups, mut start, mut depth, mut is_escaped) = (Vec::new(), 0, 0, false);
    for (at, c) in pattern.char_indices() {
        let starts_one =
            || ["(?=", "(?!", "(?<=", "(?<!"].iter().any(|start| pattern[at..].starts_with(start));
        match c {
            _ if is_escaped => {}
            '(' if depth > 0 => depth += 1,
            '(' if starts_one() => (start, depth) = (at, 1),
            ')' if depth > 0 => {
                depth -= 1;
                groups.extend((depth == 0).then_some(start..at + 1));
            }
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    groups
}

/// Returns `pattern` with an empty group for each of its [`look_arounds`].
pub(super) fn without_look_arounds(pattern: &str) -> String {
    let mut kept = pattern.to_owned();
    for group in look_arounds(pattern).into_iter().rev() {
        kept.replace_range(group, "(?:)");
    }
    kept
}

#[cfg(test)]
mod tests {
    #[test]
    fn look_arounds_are_left_out_whole() {
        assert_eq!(super::without_look_arounds(r"^(?!a(b)\))c\(?=(d)"), r"^(?:)c\(?=(d)");
    }
}
