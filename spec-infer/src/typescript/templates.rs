//! Template literal types.

use oxc_ast::ast::TemplateElement;
use spec_document::Json;

use super::assignable::Verdict;
use super::checker::Checker;
use super::error::Result;
use super::types::{Refinement, Type, TypeId, text_of};

impl<'a> Checker<'a> {
    /// Returns one literal or pattern for each combination of the members of `holes`.
    pub(super) fn template(
        &mut self,
        quasis: &[TemplateElement<'_>],
        holes: &[TypeId],
    ) -> Result<TypeId> {
        let mut texts =
            quasis.iter().map(|quasi| quasi.value.cooked.unwrap_or(quasi.value.raw).as_str());
        let mut combinations =
            vec![(vec![texts.next().unwrap_or_default().to_owned()], Vec::new())];
        for (&hole, after) in holes.iter().zip(texts) {
            let mut longer = Vec::new();
            let cases = self.cases(hole)?;
            for ((texts, holes), &case) in
                combinations.iter().flat_map(|start| cases.iter().map(move |case| (start, case)))
            {
                let (mut texts, mut holes) = (texts.clone(), holes.clone());
                let word = match self.shape(case)? {
                    Type::Literal(value) => text_of(&value),
                    Type::Null => "null".to_owned(),
                    Type::Undefined => "undefined".to_owned(),
                    Type::Template(inner_texts, inner_holes) => {
                        holes.extend(inner_holes);
                        texts.last_mut().into_iter().for_each(|last| *last += &inner_texts[0]);
                        texts.extend_from_slice(&inner_texts[1..]);
                        String::new()
                    }
                    _ => {
                        holes.push(self.exact(case)?);
                        texts.push(String::new());
                        String::new()
                    }
                };
                texts.last_mut().into_iter().for_each(|last| last.extend([&word, after]));
                self.spend(4 + texts.iter().map(String::len).sum::<usize>() / 4)?;
                longer.push((texts, holes));
            }
            combinations = longer;
        }
        let ty = |(mut texts, holes): (Vec<String>, Vec<TypeId>)| {
            self.intern(if holes.is_empty() {
                Type::Literal(Json::String(texts.remove(0)))
            } else if texts.iter().all(String::is_empty)
                && holes.iter().all(|&hole| hole == TypeId::STRING)
            {
                Type::String
            } else {
                Type::Template(texts, holes)
            })
        };
        let types: Vec<_> = combinations.into_iter().map(ty).collect();
        Ok(self.union(types))
    }

    /// Changes the case of a string type. `change` is the name of the standard type, such as
    /// `Uppercase`.
    pub(super) fn with_case(&mut self, change: &'a str, id: TypeId) -> Result<TypeId> {
        let mut changed = Vec::new();
        for member in self.members(id)? {
            let Type::Literal(Json::String(text)) = self.shape(member)? else {
                let some = self.refined(TypeId::STRING, Refinement::Subtype(change));
                let is_any_string = self.exact(member)? == TypeId::STRING;
                changed.push(if is_any_string {
                    some
                } else {
                    self.refined(some, Refinement::Approximate(member))
                });
                continue;
            };
            let first = text.chars().next().map_or(0, char::len_utf8);
            let (start, rest) =
                text.split_at(if change.ends_with("case") { text.len() } else { first });
            let start = if matches!(change, "Uppercase" | "Capitalize") {
                start.to_uppercase()
            } else {
                start.to_lowercase()
            };
            changed.push(self.literal((start + rest).as_str()));
        }
        Ok(self.union(changed))
    }
}

/// Returns what stands in each hole between `texts`, if `whole` has that form. Each takes as little
/// as it can.
pub(super) fn parts<'w>(whole: &'w str, texts: &[String]) -> Option<Vec<&'w str>> {
    let [first, between @ .., last] = texts else { return None };
    let mut rest = whole.strip_prefix(first.as_str())?.strip_suffix(last.as_str())?;
    let mut parts = Vec::new();
    for text in between {
        let end = if text.is_empty() {
            rest.chars().next()?.len_utf8()
        } else {
            rest.find(text.as_str())?
        };
        parts.push(&rest[..end]);
        rest = &rest[end + text.len()..];
    }
    parts.push(rest);
    Some(parts)
}

/// Returns whether the template with the texts `given` starts and ends as one with `wanted` does.
pub(super) fn has_ends_of(given: &[String], wanted: &[String]) -> bool {
    let starts =
        given.first().zip(wanted.first()).is_some_and(|(own, start)| own.starts_with(start));
    starts && given.last().zip(wanted.last()).is_some_and(|(own, end)| own.ends_with(end))
}

/// Returns whether JavaScript reads `text` as a finite number.
pub(super) fn is_number(text: &str) -> Verdict {
    let has_radix =
        text.to_lowercase().get(..2).is_some_and(|start| ["0x", "0o", "0b"].contains(&start));
    match text.parse::<f64>() {
        Ok(number) => number.is_finite().into(),
        Err(_) if has_radix || text.trim() != text => Verdict::Unknown,
        Err(_) => Verdict::No,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_hole_ends_at_the_first_match_of_the_next_text() {
        let parts = |whole, texts: [&str; 3]| super::parts(whole, &texts.map(str::to_owned));
        assert_eq!(parts("/a.b.c", ["/", ".", ""]), Some(vec!["a", "b.c"]));
        assert_eq!(
            [parts("abc", ["", "", ""]), parts("abc", ["", "-", ""])],
            [Some(vec!["a", "bc"]), None]
        );
    }
}
