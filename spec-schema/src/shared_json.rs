//! [`SharedJson`]: an output tree whose clones share their content.

use std::rc::Rc;

use spec_document::{Node, json_string};

/// A value. Clones share their content, so inlining a schema many times costs no memory.
#[derive(Clone)]
pub(crate) struct SharedJson<'g> {
    form: Form<'g>,
    /// The number of levels of lists and maps, this one included.
    height: usize,
}

#[derive(Clone)]
enum Form<'g> {
    /// A scalar with the digits that its author wrote.
    Source(Node<'g>),
    Text(Rc<str>),
    List(Rc<[SharedJson<'g>]>),
    Map(Rc<[Member<'g>]>),
}

pub(crate) type Member<'g> = (Rc<str>, SharedJson<'g>);

impl<'g> From<Node<'g>> for SharedJson<'g> {
    fn from(node: Node<'g>) -> Self {
        if node.is_list() {
            Self::list(node.items().map(Self::from))
        } else if node.is_map() {
            Self::map(node.members().map(|(key, value)| (key.text(), value.into())))
        } else {
            Self { form: Form::Source(node), height: 0 }
        }
    }
}

impl<'g> SharedJson<'g> {
    pub(crate) fn text(text: &str) -> Self {
        Self { form: Form::Text(text.into()), height: 0 }
    }

    pub(crate) fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let items: Rc<[_]> = items.into_iter().collect();
        let inner = items.iter().map(Self::height).max().unwrap_or(0);
        Self { form: Form::List(items), height: inner + 1 }
    }

    pub(crate) fn map<K: Into<Rc<str>>>(members: impl IntoIterator<Item = (K, Self)>) -> Self {
        let members: Rc<[_]> =
            members.into_iter().map(|(key, value)| (key.into(), value)).collect();
        let inner = members.iter().map(|(_, value)| value.height).max().unwrap_or(0);
        Self { form: Form::Map(members), height: inner + 1 }
    }

    pub(crate) fn height(&self) -> usize {
        self.height
    }

    pub(crate) fn as_bool(&self) -> Option<bool> {
        if let Form::Source(node) = self.form { node.as_bool() } else { None }
    }

    /// Returns the items of a list, or none for any other value.
    pub(crate) fn items(&self) -> &[Self] {
        if let Form::List(items) = &self.form { items } else { &[] }
    }

    /// Returns the members of a map, or none for any other value.
    pub(crate) fn members(&self) -> &[Member<'g>] {
        if let Form::Map(members) = &self.form { members } else { &[] }
    }

    /// Returns the value indented by two spaces, ending in a line break, or `None` if longer than
    /// `limit`.
    pub(crate) fn to_pretty(&self, limit: usize) -> Option<String> {
        let mut writer = Writer { text: String::new(), limit };
        writer.value(self, 0)?;
        writer.text.push('\n');
        (writer.text.len() <= limit).then_some(writer.text)
    }
}

struct Writer {
    text: String,
    limit: usize,
}

impl Writer {
    fn value(&mut self, json: &SharedJson<'_>, depth: usize) -> Option<()> {
        match &json.form {
            Form::Source(node) => self.text += &node.to_string(),
            Form::Text(text) => self.text += &json_string(text),
            Form::List(items) => {
                self.bracketed(['[', ']'], items.iter().map(|item| (None, item)), depth)?;
            }
            Form::Map(members) => {
                let entries = members.iter().map(|(key, value)| (Some(&**key), value));
                self.bracketed(['{', '}'], entries, depth)?;
            }
        }
        (self.text.len() <= self.limit).then_some(())
    }

    fn bracketed<'a>(
        &mut self,
        [open, close]: [char; 2],
        entries: impl ExactSizeIterator<Item = (Option<&'a str>, &'a SharedJson<'a>)>,
        depth: usize,
    ) -> Option<()> {
        let is_filled = entries.len() > 0;
        self.text.push(open);
        for (index, (key, value)) in entries.enumerate() {
            if index > 0 {
                self.text.push(',');
            }
            self.new_line(depth + 1);
            if let Some(key) = key {
                self.text += &json_string(key);
                self.text += ": ";
            }
            self.value(value, depth + 1)?;
        }
        if is_filled {
            self.new_line(depth);
        }
        self.text.push(close);
        Some(())
    }

    fn new_line(&mut self, depth: usize) {
        self.text.push('\n');
        self.text += &"  ".repeat(depth);
    }
}
