//! The type model: what the Rust, TypeScript and Markdown emitters all read.

use serde::{Deserialize, Serialize};

/// Root schemas that share their types.
#[derive(Debug, Serialize, Deserialize)]
pub struct Module {
    /// The schemas. The type of each has the same index in `types`.
    pub roots: Vec<Root>,
    /// Every named type.
    pub types: Vec<Definition>,
}

/// A compiled schema.
#[derive(Debug, Serialize, Deserialize)]
pub struct Root {
    /// What its accessor and its type are named after.
    pub kind: String,
    /// Its path in the output tree.
    pub path: String,
    /// Its `$id`.
    pub id: String,
}

/// A named type.
#[derive(Debug, Serialize, Deserialize)]
pub struct Definition {
    /// An identifier in Rust and TypeScript, used once in the module.
    pub name: String,
    /// What the schema says about it.
    pub docs: Docs,
    /// What it is made of.
    pub shape: Shape,
}

/// What a named type is made of.
#[derive(Debug, Serialize, Deserialize)]
pub enum Shape {
    /// An object with named properties.
    Record(Record),
    /// One of a closed set of strings.
    Choice(Vec<String>),
    /// One of several records, told apart by a property.
    Tagged {
        /// That property's key.
        tag: String,
        /// Each of its values, with the index of the record.
        variants: Vec<(String, usize)>,
    },
    /// One of several scalar types.
    Scalars(Vec<Type>),
    /// Another type under a name of its own.
    Wrapper(Type),
}

/// An object with named properties.
#[derive(Debug, Serialize, Deserialize)]
pub struct Record {
    /// In the author's order.
    pub fields: Vec<Field>,
    /// The type of other properties; `None` if there may be none.
    pub rest: Option<Type>,
    /// The key of the field that tags it as a variant, if it is one.
    pub tag: Option<String>,
    /// Fields that are one setting.
    pub spellings: Vec<Spellings>,
}

/// A named property.
#[derive(Debug, Serialize, Deserialize)]
pub struct Field {
    /// Its key in a file.
    pub key: String,
    /// The type of its value.
    pub ty: Type,
    /// Whether it must be given.
    pub required: bool,
    /// Whether its value must not be shown.
    pub secret: bool,
    /// What the schema says about it.
    pub docs: Docs,
}

/// Two fields of one type that exclude each other.
#[derive(Debug, Serialize, Deserialize)]
pub struct Spellings {
    /// Indexes into the record's fields; the first is the preferred spelling.
    pub fields: [usize; 2],
    /// Whether one of them must be given.
    pub required: bool,
}

/// The type of a value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Type {
    /// Any JSON value.
    Any,
    /// Only null.
    Null,
    /// True or false.
    Boolean,
    /// A whole number.
    Integer(Width),
    /// Any number.
    Number,
    /// Any string.
    String,
    /// Fixed values, as JSON, of the type beside them.
    Literals(Vec<String>, Box<Type>),
    /// An array.
    List(Box<Type>),
    /// An object with keys of the user's choice.
    Map(Box<Type>),
    /// A value or null.
    Nullable(Box<Type>),
    /// The definition at this index of the module.
    Named(usize),
}

/// The narrowest common integer type that holds a range.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Width {
    /// 0 to 65535.
    U16,
    /// 0 to 2^32 - 1.
    U32,
    /// -2^31 to 2^31 - 1.
    I32,
    /// Any other range.
    I64,
}

impl Width {
    /// The integers that it holds.
    pub fn range(self) -> std::ops::RangeInclusive<i64> {
        match self {
            Self::U16 => 0..=u16::MAX.into(),
            Self::U32 => 0..=u32::MAX.into(),
            Self::I32 => i32::MIN.into()..=i32::MAX.into(),
            Self::I64 => i64::MIN..=i64::MAX,
        }
    }
}

/// What a schema says for people.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Docs {
    /// Plain text.
    pub description: Option<String>,
    /// Each in words, some followed by a literal such as a pattern.
    pub limits: Vec<(String, Option<String>)>,
    /// As JSON.
    pub default: Option<String>,
    /// In the author's order.
    pub examples: Vec<Example>,
}

/// An example value as JSON.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Example {
    /// For running text.
    pub one_line: String,
    /// For a code block.
    pub indented: String,
}

impl Type {
    /// The definition that it is, or holds in a list, map or option.
    fn definition(&self) -> Option<usize> {
        match self {
            Self::Named(index) => Some(*index),
            Self::List(inner) | Self::Map(inner) | Self::Nullable(inner) => inner.definition(),
            _ => None,
        }
    }
}

impl Module {
    /// The type at `start` and all that it uses, each before those that it introduces.
    pub(crate) fn used_by(&self, start: usize) -> Vec<&Definition> {
        let mut seen = vec![false; self.types.len()];
        let (mut pending, mut used) = (vec![start], Vec::new());
        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut seen[index], true) {
                continue;
            }
            used.push(&self.types[index]);
            match &self.types[index].shape {
                Shape::Record(Record { fields, rest, .. }) => {
                    pending.extend(
                        fields
                            .iter()
                            .map(|field| &field.ty)
                            .chain(rest)
                            .filter_map(Type::definition)
                            .rev(),
                    );
                }
                Shape::Tagged { variants, .. } => {
                    pending.extend(variants.iter().map(|&(_, record)| record).rev());
                }
                Shape::Wrapper(ty) => pending.extend(ty.definition()),
                Shape::Choice(_) | Shape::Scalars(_) => {}
            }
        }
        used
    }
}
