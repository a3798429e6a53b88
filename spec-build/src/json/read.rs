//! Text to [`Json`]. `serde_json` judges the syntax; a second pass adds order and places.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Data, Json, Member, Position};
use crate::error::{ErrorKind, Problem, Result};

/// Reads the text of the file `name`. The problems are its repeated keys, of which the last counts.
pub(crate) fn read(name: &str, text: &str) -> Result<(Json, Vec<Problem>)> {
    if let Err(error) = serde_json::from_str::<serde_json::Value>(text) {
        return Err(syntax_error(name, text, &error).fail(ErrorKind::InvalidSchema));
    }
    let at = Position { line: 1, column: 1 };
    let mut scanner = Scanner { name, rest: text, at, repeated: Vec::new() };
    Ok((scanner.value(), scanner.repeated))
}

fn syntax_error(name: &str, text: &str, error: &serde_json::Error) -> Problem {
    let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or("");
    // `serde_json` counts a column in bytes.
    let column = line.char_indices().take_while(|&(i, _)| i < error.column()).count();
    let message = error.to_string();
    let message = match message.split(" at line ").next().unwrap_or("") {
        "recursion limit exceeded" => "nested deeper than the limit of 128 levels".to_owned(),
        cause => format!("invalid JSON: {cause}"),
    };
    Problem::at(name, Position { line: error.line().max(1), column: column.max(1) }, message)
}

/// Walks a text that is known to be JSON.
struct Scanner<'a> {
    name: &'a str,
    rest: &'a str,
    at: Position,
    repeated: Vec<Problem>,
}

impl<'a> Scanner<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        for c in taken.chars() {
            self.at = match c {
                '\n' => Position { line: self.at.line + 1, column: 1 },
                _ => Position { column: self.at.column + 1, ..self.at },
            };
        }
        self.rest = rest;
        taken
    }

    /// Moves to the next value or closing bracket, and returns its first character.
    fn peek(&mut self) -> Option<char> {
        let next = self.rest.trim_start_matches([' ', '\t', '\r', '\n', ',', ':']);
        self.take(self.rest.len() - next.len());
        next.chars().next()
    }

    fn value(&mut self) -> Json {
        let first = self.peek();
        let at = self.at;
        let data = match first {
            Some('{') => Data::Object(self.members().into()),
            Some('[') => Data::Array(self.bracketed(Self::value).into()),
            Some('"') => Data::String(self.string()),
            _ => {
                let end = self.rest.find(|c: char| c.is_whitespace() || ",]}".contains(c));
                match self.take(end.unwrap_or(self.rest.len())) {
                    "null" => Data::Null,
                    word @ ("true" | "false") => Data::Bool(word == "true"),
                    digits => Data::Number(digits.into()),
                }
            }
        };
        Json::new(data).placed(at)
    }

    fn bracketed<T>(&mut self, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        self.take(1);
        let mut items = Vec::new();
        while !matches!(self.peek(), Some(']' | '}') | None) {
            items.push(item(self));
        }
        self.take(1);
        items
    }

    fn members(&mut self) -> Vec<Member> {
        let written = self.bracketed(|scanner| {
            let at = scanner.at;
            (scanner.string(), scanner.value().placed(at))
        });
        let mut members: Vec<Member> = Vec::with_capacity(written.len());
        let mut seen = HashMap::new();
        for (key, value) in written {
            let index = *seen.entry(key.clone()).or_insert(members.len());
            if let Some(earlier) = members.get_mut(index) {
                let message = format!("the key `{key}` is given twice; the last one counts");
                self.repeated.push(Problem::at(self.name, value.at, message));
                earlier.1 = value;
            } else {
                members.push((key, value));
            }
        }
        members
    }

    fn string(&mut self) -> Rc<str> {
        let mut strings = serde_json::Deserializer::from_str(self.rest).into_iter::<String>();
        let text = strings.next().and_then(Result::ok).unwrap_or_default();
        self.take(strings.byte_offset().max(1));
        text.into()
    }
}
