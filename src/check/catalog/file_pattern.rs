//! [`FilePattern`]: one glob of a catalogue.
//!
//! It is translated to a regular expression, since `globset` has no extended groups such as `!(a|b)`.

use std::sync::OnceLock;

use fancy_regex::{Regex, escape};
use serde::Deserialize;

const ANY_NAME: &str = "[^/]*";

/// A glob that matches the end of a path, as in VS Code.
#[derive(Debug, Deserialize)]
#[serde(from = "String")]
pub(super) struct FilePattern {
    glob: String,
    pub is_negated: bool,
    /// A text that each match contains. A catalogue has thousands of globs, and most never have to
    /// be compiled.
    literal: String,
    regex: OnceLock<Option<Regex>>,
}

/// Of the patterns that match a path, the greatest decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Specificity {
    names_folder: bool,
    literal_characters: usize,
}

impl From<String> for FilePattern {
    fn from(written: String) -> Self {
        let negated = written.strip_prefix('!').filter(|rest| !rest.starts_with('('));
        let glob = negated.unwrap_or(&written).trim_start_matches("./").trim_start_matches('/');
        let before_groups = glob.split(['[', '{', '(', '\\']).next().unwrap_or_default();
        let literal =
            before_groups.split(['*', '?', '+', '@', '!', '/']).max_by_key(|part| part.len());
        Self {
            glob: glob.to_owned(),
            is_negated: negated.is_some(),
            literal: literal.unwrap_or_default().to_owned(),
            regex: OnceLock::new(),
        }
    }
}

impl FilePattern {
    /// Returns whether the pattern matches `path`, whose separator is `/`.
    pub(super) fn is_match(&self, path: &str) -> bool {
        let compile = || Regex::new(&format!("(?s)(?:^|/){}$", translate(&self.glob, true))).ok();
        let is_match = |regex: &Regex| regex.is_match(path).unwrap_or(false);
        path.contains(&self.literal)
            && self.regex.get_or_init(compile).as_ref().is_some_and(is_match)
    }

    pub(super) fn specificity(&self) -> Specificity {
        let literal = tokens(&self.glob).filter_map(|(token, _)| match token {
            Token::Literal(c) => Some(c),
            _ => None,
        });
        let literal: String = literal.collect();
        Specificity {
            names_folder: literal.trim_start_matches('/').contains('/'),
            literal_characters: literal.chars().count(),
        }
    }
}

enum Token<'g> {
    Literal(char),
    /// `?`
    AnyCharacter,
    /// `*`
    Star,
    /// `**/` as a whole component.
    AnyFolders,
    /// `**` as the last component.
    AnyPath,
    /// The inside of `[…]`.
    Class(&'g str),
    /// The character before `(a|b)`, or `@` for `{a,b}`, and the alternatives.
    Group(char, Vec<&'g str>),
}

/// Returns each token of `glob`, with the text after it. A bracket that is not closed is a literal.
fn tokens(mut glob: &str) -> impl Iterator<Item = (Token<'_>, &str)> {
    let mut starts_component = true;
    std::iter::from_fn(move || {
        let (token, rest) = match glob.strip_prefix("**").filter(|_| starts_component) {
            Some("") => (Token::AnyPath, ""),
            Some(after) if let Some(rest) = after.strip_prefix('/') => (Token::AnyFolders, rest),
            _ => first_token(glob)?,
        };
        starts_component = matches!(token, Token::AnyFolders | Token::Literal('/'));
        glob = rest;
        Some((token, rest))
    })
}

fn first_token(glob: &str) -> Option<(Token<'_>, &str)> {
    let mut characters = glob.chars();
    let (first, rest) = (characters.next()?, characters.as_str());
    let group = match (first, rest.strip_prefix('(')) {
        ('?' | '*' | '+' | '@' | '!', Some(inside)) => alternatives(inside, '|', ')'),
        ('{', _) => alternatives(rest, ',', '}').filter(|(all, _)| all.len() > 1),
        _ => None,
    };
    Some(match first {
        _ if let Some((all, rest)) = group => {
            (Token::Group(if first == '{' { '@' } else { first }, all), rest)
        }
        '[' if let Some((inside, rest)) = rest.split_once(']') => (Token::Class(inside), rest),
        '\\' if let Some(escaped) = characters.next() => {
            (Token::Literal(escaped), characters.as_str())
        }
        '?' => (Token::AnyCharacter, rest),
        '*' => (Token::Star, rest),
        _ => (Token::Literal(first), rest),
    })
}

/// Splits the group that `text` is inside of, and returns what follows it too.
fn alternatives(text: &str, separator: char, end: char) -> Option<(Vec<&str>, &str)> {
    let (mut all, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (at, c) in text.char_indices() {
        if depth == 0 && (c == separator || c == end) {
            all.push(&text[start..at]);
            start = at + 1;
            if c == end {
                return Some((all, &text[start..]));
            }
        } else if matches!(c, '(' | '{') {
            depth += 1;
        } else if matches!(c, ')' | '}') {
            depth = depth.saturating_sub(1);
        }
    }
    None
}

/// Returns the regular expression for `glob`. A negation repeats the rest of the glob. In that copy
/// further ones are not applied, or each would double the length.
fn translate(glob: &str, applies_negations: bool) -> String {
    let regex = |(token, rest): (Token<'_>, &str)| match token {
        Token::Literal(c) => escape(&c.to_string()).into_owned(),
        Token::AnyCharacter => "[^/]".to_owned(),
        Token::Star => ANY_NAME.to_owned(),
        Token::AnyFolders => "(?:.*/)?".to_owned(),
        Token::AnyPath => ".*".to_owned(),
        Token::Class(inside) => {
            let members = |text: &str| text.replace('\\', r"\\").replace('[', r"\[");
            match inside.strip_prefix(['!', '^']) {
                Some(others) => format!("[^/{}]", members(others)),
                None => format!("[{}]", members(inside)),
            }
        }
        Token::Group('!', _) if !applies_negations => ANY_NAME.to_owned(),
        Token::Group(operator, all) => {
            let all: Vec<_> = all.iter().map(|one| translate(one, applies_negations)).collect();
            let any = format!("(?:{})", all.join("|"));
            match operator {
                '!' => format!("(?!{any}{}$){ANY_NAME}", translate(rest, false)),
                '@' => any,
                quantifier => format!("{any}{quantifier}"),
            }
        }
    };
    tokens(glob).map(regex).collect()
}

#[cfg(test)]
mod tests {
    use super::FilePattern;

    #[test]
    fn a_glob_means_what_it_means_in_the_shell() {
        for (glob, right, wrong) in [
            ("forms/!(config).yml", "/forms/config-bug.yml", "/forms/config.yml"),
            ("!(a|b*).json", "/c.json", "/bc.json"),
            ("!(old)/app.json", "/new/app.json", "/old/app.json"),
            ("@(x|y).json", "/y.json", "/xy.json"),
            ("v+([0-9]).json", "/v12.json", "/v.json"),
            ("app*(.dev|.local).json", "/app.dev.local.json", "/app.prod.json"),
            ("?(.)lint.json", "/.lint.json", "/..lint.json"),
            ("a.{json,y{,a}ml}", "/a.yaml", "/a.toml"),
            ("[!a]?.json", "/bc.json", "/ac.json"),
            ("conf/**/a.json", "/conf/a.json", "/myconf/a.json"),
            ("conf/**", "/conf/a/b", "/conf"),
            ("odd[{(.json", "/odd[{(.json", "/oddest.json"),
            (r"{id}\*.json", "/{id}*.json", "/idx.json"),
        ] {
            let pattern = FilePattern::from(glob.to_owned());
            assert!(
                !pattern.is_negated && pattern.is_match(right) && !pattern.is_match(wrong),
                "{glob}"
            );
        }
    }
}
