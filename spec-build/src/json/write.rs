//! [`Json`] to text.

use std::fmt;

use super::{Data, Json};

impl Json {
    /// The value indented by two spaces, ending in a line break; `None` if longer than `limit`.
    pub(crate) fn to_pretty(&self, limit: usize) -> Option<String> {
        let mut writer = Writer { text: String::new(), limit, indented: true };
        writer.value(self, 0)?;
        writer.text.push('\n');
        (writer.text.len() <= limit).then_some(writer.text)
    }
}

/// The value on one line.
impl fmt::Display for Json {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut writer = Writer { text: String::new(), limit: usize::MAX, indented: false };
        writer.value(self, 0);
        f.write_str(&writer.text)
    }
}

struct Writer {
    text: String,
    limit: usize,
    indented: bool,
}

impl Writer {
    fn value(&mut self, json: &Json, depth: usize) -> Option<()> {
        match &json.data {
            Data::Null => self.text.push_str("null"),
            Data::Bool(value) => self.text.push_str(if *value { "true" } else { "false" }),
            Data::Number(digits) => self.text.push_str(digits),
            Data::String(text) => self.string(text),
            Data::Array(items) => {
                self.bracketed(['[', ']'], items.iter().map(|v| (None, v)), depth)?;
            }
            Data::Object(members) => {
                self.bracketed(['{', '}'], members.iter().map(|(k, v)| (Some(&**k), v)), depth)?;
            }
        }
        (self.text.len() <= self.limit).then_some(())
    }

    fn bracketed<'a>(
        &mut self,
        [open, close]: [char; 2],
        entries: impl ExactSizeIterator<Item = (Option<&'a str>, &'a Json)>,
        depth: usize,
    ) -> Option<()> {
        let filled = entries.len() > 0;
        self.text.push(open);
        for (index, (key, value)) in entries.enumerate() {
            if index > 0 {
                self.text.push_str(if self.indented { "," } else { ", " });
            }
            self.new_line(depth + 1);
            if let Some(key) = key {
                self.string(key);
                self.text.push_str(": ");
            }
            self.value(value, depth + 1)?;
        }
        if filled {
            self.new_line(depth);
        }
        self.text.push(close);
        Some(())
    }

    fn new_line(&mut self, depth: usize) {
        if self.indented {
            self.text.push('\n');
            self.text.push_str(&"  ".repeat(depth));
        }
    }

    fn string(&mut self, text: &str) {
        // JSON allows DEL and the C1 controls raw, but this text is also printed to terminals.
        for c in serde_json::Value::from(text).to_string().chars() {
            if c.is_control() {
                self.text.push_str("\\u00");
                self.text
                    .extend([4, 0].iter().filter_map(|n| char::from_digit(c as u32 >> n & 15, 16)));
            } else {
                self.text.push(c);
            }
        }
    }
}
