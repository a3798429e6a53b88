//! Template literal types.

use oxc_ast::ast::TemplateElement;
use spec_document::Json;

use super::checker::Checker;
use super::error::Result;
use super::types::{Type, TypeId, text_of};

impl Checker<'_> {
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
                    _ => {
                        holes.push(case);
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
            } else {
                Type::Template(texts, holes)
            })
        };
        let types: Vec<_> = combinations.into_iter().map(ty).collect();
        Ok(self.union(types))
    }

    /// Changes the case of a string type. `change` is the name of the standard type, such as
    /// `Uppercase`.
    pub(super) fn with_case(&mut self, change: &str, id: TypeId) -> Result<TypeId> {
        let mut changed = Vec::new();
        for member in self.members(id)? {
            let Type::Literal(Json::String(text)) = self.shape(member)? else {
                return Ok(TypeId::STRING);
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
