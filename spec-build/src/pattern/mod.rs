//! JavaScript's regular expressions in the syntax of `fancy-regex`.
//!
//! A pattern means what it means with the `u` flag. What that flag forbids means what it means
//! without it: `\<` and a lone `{` are letters, and so is the dash in `[\w-.]`.

mod class;
mod escape;

use escape::{Escape, literal};
use spec_document::Node;

use crate::error::{Error, ErrorKind};
use crate::graph::{Graph, Subschema};

const ANY_BUT_LINE_ENDS: &str = r"[^\n\r\x{2028}\x{2029}]";
const AT_WORD_EDGE: &str =
    r"(?:(?<=[0-9A-Z_a-z])(?![0-9A-Z_a-z])|(?<![0-9A-Z_a-z])(?=[0-9A-Z_a-z]))";

/// The error is the reason why it is no pattern.
pub(crate) fn translate(pattern: &str) -> Result<String, String> {
    let groups = group_names(pattern);
    let mut translator = Translator {
        rest: pattern,
        groups,
        out: String::new(),
        open: Vec::new(),
        dot_is_all: false,
    };
    let mut can_repeat = false;
    while !translator.rest.is_empty() {
        can_repeat = translator.term(can_repeat)?;
    }
    if translator.open.is_empty() { Ok(translator.out) } else { Err("a `(` is not closed".into()) }
}

/// Each pattern of `graph`, with its schema.
fn all_in(graph: &Graph) -> impl Iterator<Item = (&Subschema, Node<'_>)> {
    graph.reachable(&graph.roots).into_iter().flat_map(|id| {
        let schema = &graph[id];
        let keys = schema
            .data("patternProperties")
            .into_iter()
            .flat_map(Node::members)
            .map(|(key, _)| key);
        keys.chain(schema.data("pattern")).map(move |pattern| (schema, pattern))
    })
}

/// Whether each pattern of `graph` is the same in JavaScript's syntax and in the engine's.
pub(crate) fn need_no_translation(graph: &Graph) -> bool {
    all_in(graph).all(|(_, pattern)| translate(pattern.text()).as_deref() == Ok(pattern.text()))
}

/// Fails if `fault` gives a reason against any pattern of `graph`.
pub(crate) fn refuse_unusable(
    graph: &Graph,
    fault: impl Fn(&str) -> Option<String>,
) -> Result<(), Error> {
    let mut problems = Vec::new();
    for (schema, pattern) in all_in(graph) {
        if let Some(reason) = fault(pattern.text()) {
            let message = format!(
                "the pattern {} cannot be used as a regular expression: {reason}",
                pattern.quoted()
            );
            problems.push(schema.file.problem(pattern, message));
        }
    }
    problems.sort();
    Error::unless_empty(ErrorKind::ValidationFailed, problems)
}

/// Why the engine may have refused a pattern that JavaScript takes.
#[cfg(feature = "check")]
pub(crate) fn beyond_the_engine(pattern: &str) -> &'static str {
    if pattern.contains(r"\p{") || pattern.contains(r"\P{") {
        "it names an unknown Unicode property, or is too large"
    } else if pattern.contains("(?<=") || pattern.contains("(?<!") {
        "it has a look-behind without a fixed length, or is too large"
    } else {
        "it is too large or too deeply nested"
    }
}

/// The name of each capturing group; empty if it has none.
fn group_names(pattern: &str) -> Vec<&str> {
    let mut names = Vec::new();
    let mut in_class = false;
    let mut characters = pattern.char_indices();
    while let Some((at, c)) = characters.next() {
        let after = &pattern[at + c.len_utf8()..];
        match c {
            '\\' => _ = characters.next(),
            '[' | ']' => in_class = c == '[',
            '(' if in_class => {}
            '(' if !after.starts_with('?') => names.push(""),
            '(' => names.extend(group_name(after).map(|(name, _)| name)),
            _ => {}
        }
    }
    names
}

/// The name in `?<name>`, and what follows it.
fn group_name(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix("?<").or_else(|| text.strip_prefix("?P<"))?;
    let after = inside.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '$');
    let name = &inside[..inside.len() - after.len()];
    Some((name, after.strip_prefix('>').filter(|_| !name.is_empty())?))
}

struct Translator<'p> {
    rest: &'p str,
    groups: Vec<&'p str>,
    out: String,
    /// For each open group, whether a dot matched line ends before it.
    open: Vec<bool>,
    dot_is_all: bool,
}

impl Translator<'_> {
    /// Translates one step, and returns whether a quantifier may follow it.
    fn term(&mut self, can_repeat: bool) -> Result<bool, String> {
        if let Some(quantifier) = quantifier(self.rest)? {
            if !can_repeat {
                return Err(format!("`{quantifier}` has nothing before it to repeat"));
            }
            self.out += quantifier;
            self.rest = &self.rest[quantifier.len()..];
            return Ok(false);
        }
        let c = escape::take(&mut self.rest).unwrap_or_default();
        match c {
            '^' | '$' | '|' => self.out.push(c),
            '(' => self.group()?,
            ')' => {
                self.dot_is_all = self.open.pop().ok_or("a `)` closes nothing")?;
                self.out.push(')');
            }
            '.' => self.out += if self.dot_is_all { "(?s:.)" } else { ANY_BUT_LINE_ENDS },
            '[' => self.out += &class::read(&mut self.rest)?,
            '\\' => self.escape()?,
            _ => self.out += &literal(c.into()),
        }
        Ok(!matches!(c, '^' | '$' | '|' | '('))
    }

    fn group(&mut self) -> Result<(), String> {
        self.open.push(self.dot_is_all);
        self.out.push('(');
        if let Some((_, after)) = group_name(self.rest) {
            self.rest = after;
            return Ok(());
        }
        let Some(inside) = self.rest.strip_prefix('?') else { return Ok(()) };
        let look = ["=", "!", "<=", "<!"].into_iter().find(|look| inside.starts_with(look));
        let flags = &inside[..inside.len() - inside.trim_start_matches(['i', 'm', 's', '-']).len()];
        let length = match (look, inside[flags.len()..].chars().next()) {
            (Some(look), _) => look.len(),
            (None, Some(':')) => flags.len() + 1,
            // JavaScript has no `(?i)`, but schemas that are written for other languages do.
            (None, Some(')')) if !flags.is_empty() => {
                self.open.pop();
                flags.len() + 1
            }
            _ => return Err("JavaScript has no such kind of `(?` group".into()),
        };
        if let Some((before, _)) = flags.split_once('s') {
            self.dot_is_all = !before.contains('-');
        }
        self.out += &self.rest[..=length];
        self.rest = &inside[length..];
        Ok(())
    }

    fn escape(&mut self) -> Result<(), String> {
        let translated = if let Some(after) = self.rest.strip_prefix('b') {
            self.rest = after;
            AT_WORD_EDGE.to_owned()
        } else if let Some(after) = self.rest.strip_prefix('B') {
            self.rest = after;
            format!("(?:(?!{AT_WORD_EDGE}))")
        } else if let Some(group) = self.back_reference()? {
            // A group that took no part matches the empty text.
            format!(r"(?({group})\{group}|)")
        } else {
            match escape::read(&mut self.rest)? {
                Escape::Character(code) => literal(code),
                Escape::Set(set) => format!("[{set}]"),
            }
        };
        self.out += &translated;
        Ok(())
    }

    /// Takes the `1` of `\1` or the `k<name>` of `\k<name>`, and returns the group's number.
    fn back_reference(&mut self) -> Result<Option<usize>, String> {
        let has_names = self.groups.iter().any(|name| !name.is_empty());
        if let Some((name, after)) =
            self.rest.strip_prefix("k<").and_then(|rest| rest.split_once('>')).filter(|_| has_names)
        {
            let index = self.groups.iter().position(|&own| own == name);
            self.rest = after;
            return Ok(Some(index.ok_or_else(|| format!("no group is named `{name}`"))? + 1));
        }
        let after = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &self.rest[..self.rest.len() - after.len()];
        let group = digits
            .parse()
            .ok()
            .filter(|&group| !digits.starts_with('0') && group <= self.groups.len());
        if group.is_some() {
            self.rest = after;
        }
        Ok(group)
    }
}

/// The quantifier that `text` starts with, if any.
fn quantifier(text: &str) -> Result<Option<&str>, String> {
    let length = if text.starts_with(['*', '+', '?']) {
        1
    } else if let Some(inside) = text.strip_prefix('{') {
        let after = inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',');
        let counts = &inside[..inside.len() - after.len()];
        let (least, most) = counts.split_once(',').unwrap_or((counts, ""));
        if !after.starts_with('}') || least.is_empty() || most.contains(',') {
            return Ok(None);
        }
        if let (Ok(least), Ok(most)) = (least.parse::<u64>(), most.parse::<u64>())
            && least > most
        {
            return Err(format!("the numbers in `{{{counts}}}` are out of order"));
        }
        counts.len() + 2
    } else {
        return Ok(None);
    };
    Ok(Some(&text[..length + usize::from(text[length..].starts_with('?'))]))
}

#[cfg(test)]
mod tests {
    use super::{need_no_translation, translate};
    use crate::Resolver;

    #[test]
    fn what_is_no_pattern_gets_the_reason() {
        for (pattern, reason) in [
            ("(a", "`(` is not closed"),
            ("a)", "closes nothing"),
            ("[a", "`[` is not closed"),
            ("[z-a]", "out of order"),
            ("a{2,1}", "out of order"),
            ("a++", "nothing before it"),
            ("(?>a)", "no such kind"),
            ("a\\", "ends in a backslash"),
            (r"(?<a>.)\k<b>", "no group is named `b`"),
        ] {
            assert!(translate(pattern).unwrap_err().contains(reason), "{pattern}");
        }
    }

    #[test]
    fn one_pattern_that_differs_makes_a_schema_need_translation() {
        for (schema, is_plain) in [
            (r#"{"pattern": "^[a-z]+$"}"#, true),
            (r#"{"pattern": "^[a-z]+$", "items": {"pattern": "a.b"}}"#, false),
            (r#"{"patternProperties": {"\\s": true}}"#, false),
        ] {
            let resolver = Resolver::new().in_memory([("schema.json".into(), schema.into())]);
            let graph = resolver.load("schema.json").unwrap();
            assert_eq!(need_no_translation(&graph), is_plain, "{schema}");
        }
    }

    #[test]
    fn a_plain_pattern_stays_as_it_is() {
        let plain = "^(?:[a-z][a-z0-9_]*|x{1,3}?)$";
        assert_eq!(translate(plain).as_deref(), Ok(plain));
    }
}
