//! The type model: what the Rust, TypeScript and Markdown emitters all read.

use serde::{Deserialize, Serialize};

/// Root schemas that share their types.
#[derive(Debug, Serialize, Deserialize)]
pub struct Module {
    /// The schemas.
    pub roots: Vec<Root>,
    /// The types that others refer to by index. Only those that are [used](Module::used) have
    /// names.
    pub types: Vec<Definition>,
    /// Whether any value must not be shown.
    pub has_secrets: bool,
}

/// A compiled schema.
#[derive(Debug, Serialize, Deserialize)]
pub struct Root {
    /// What the root's accessor and its type are named after.
    pub kind: String,
    /// The root's path in the output tree.
    pub path: String,
    /// The root's `$id`.
    pub id: String,
    /// The index of its type.
    pub ty: usize,
}

/// A named type.
#[derive(Debug, Serialize, Deserialize)]
pub struct Definition {
    /// An identifier in Rust and TypeScript, used once in the module.
    pub name: String,
    /// The documentation from the schema.
    pub docs: Docs,
    /// The structure of the type.
    pub shape: Shape,
    /// Whether the type is a secret, or holds one outside any field.
    pub secret: bool,
    /// Whether the type has no name and is written inline where it is used.
    pub is_in_place: bool,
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
    /// One of several types.
    Union(Vec<Type>),
    /// An array with a type for each of its first items.
    Tuple(Tuple),
    /// Another type under a name of its own.
    Wrapper(Type),
}

/// An object with named properties.
#[derive(Debug, Serialize, Deserialize)]
pub struct Record {
    /// The fields, in the author's order.
    pub fields: Vec<Field>,
    /// The other properties, or `None` if there may be none.
    pub rest: Option<Rest>,
    /// The key of the field that tags it as a variant, if it is one.
    pub tag: Option<String>,
    /// Fields that are one setting.
    pub spellings: Vec<Spellings>,
    /// A value also meets one case of each of these lists.
    pub cases: Vec<Vec<Case>>,
}

/// What one branch or outcome of a condition adds to a record.
#[derive(Debug, Serialize, Deserialize)]
pub struct Case {
    /// The fields that it narrows.
    pub fields: Vec<Field>,
    /// The nested lists of cases, as in [`Record::cases`].
    pub cases: Vec<Vec<Case>>,
}

/// The properties whose keys are the user's choice.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Rest {
    /// The type of all their values.
    pub ty: Type,
    /// The narrower type of those whose keys start with a text.
    pub by_prefix: Vec<(String, Type)>,
    /// Whether each key must start with one of the prefixes.
    pub needs_prefix: bool,
}

/// An array with a type for each of its first items.
#[derive(Debug, Serialize, Deserialize)]
pub struct Tuple {
    /// The types of the first items.
    pub items: Vec<Type>,
    /// The number of items that must be present.
    pub required: usize,
    /// The type of further items, or `None` if there may be none.
    pub rest: Option<Type>,
}

/// A named property.
#[derive(Debug, Serialize, Deserialize)]
pub struct Field {
    /// The field's key in a file.
    pub key: String,
    /// The type of its value.
    pub ty: Type,
    /// Whether the field must be given.
    pub required: bool,
    /// Whether the field's value must not be shown.
    pub secret: bool,
    /// The documentation from the schema.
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
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    /// Any JSON value.
    Any,
    /// Any value of the JSON types with these names.
    Other(Vec<String>),
    /// No value.
    Never,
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
    Map(Box<Rest>),
    /// A value or null.
    Nullable(Box<Type>),
    /// The definition at this index of the module.
    Named(usize),
}

/// The narrowest common integer type that holds a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Width {
    /// 0 to 65535.
    U16,
    /// 0 to 2^32 - 1.
    U32,
    /// -2^31 to 2^31 - 1.
    I32,
    /// -2^63 to 2^63 - 1.
    I64,
    /// 0 and above.
    U64,
    /// Any other range.
    I128,
}

impl Width {
    /// Returns the part of the range that an `i64` holds.
    pub fn range(self) -> std::ops::RangeInclusive<i64> {
        match self {
            Self::U16 => 0..=u16::MAX.into(),
            Self::U32 => 0..=u32::MAX.into(),
            Self::I32 => i32::MIN.into()..=i32::MAX.into(),
            Self::U64 => 0..=i64::MAX,
            Self::I64 | Self::I128 => i64::MIN..=i64::MAX,
        }
    }
}

/// The documentation that a schema provides.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Docs {
    /// The description, as plain text.
    pub description: Option<String>,
    /// Why it is deprecated, if it is. The text may be empty.
    pub deprecation: Option<String>,
    /// The constraints in words, each with an optional literal such as a pattern.
    pub limits: Vec<(String, Option<String>)>,
    /// The default, as JSON.
    pub default: Option<String>,
    /// The examples, in the author's order.
    pub examples: Vec<Example>,
}

/// An example value as JSON.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Example {
    /// The JSON on one line, for running text.
    pub one_line: String,
    /// The indented JSON, for a code block.
    pub indented: String,
}

impl Docs {
    /// Returns the description, with a paragraph after it if it is deprecated.
    pub fn full_description(&self) -> Option<String> {
        let notice = self.deprecation.as_ref().map(|reason| format!("Deprecated. {reason}"));
        let paragraphs: Vec<_> =
            self.description.iter().chain(&notice).map(|text| text.trim_end()).collect();
        (!paragraphs.is_empty()).then(|| paragraphs.join("\n\n"))
    }
}

impl Rest {
    pub(crate) fn of(ty: Type) -> Self {
        Self { ty, by_prefix: Vec::new(), needs_prefix: false }
    }

    fn types(&self) -> impl Iterator<Item = &Type> {
        self.by_prefix.iter().map(|(_, ty)| ty).chain((!self.needs_prefix).then_some(&self.ty))
    }
}

impl Case {
    /// Returns how many plain cases it stands for.
    pub(crate) fn combinations(&self) -> usize {
        self.cases.iter().map(|cases| cases.iter().map(Self::combinations).sum::<usize>()).product()
    }

    fn types(&self) -> Vec<&Type> {
        let own = self.fields.iter().map(|field| &field.ty);
        own.chain(self.cases.iter().flatten().flat_map(Self::types)).collect()
    }
}

impl Type {
    /// Returns the definitions that it is, or holds in a list, map or option.
    fn definitions(&self) -> Vec<usize> {
        match self {
            Self::Named(index) => vec![*index],
            Self::List(inner) | Self::Nullable(inner) => inner.definitions(),
            Self::Map(rest) => rest.types().flat_map(Self::definitions).collect(),
            _ => Vec::new(),
        }
    }
}

impl Shape {
    /// Returns the definitions that it names, in their order.
    pub(crate) fn definitions(&self) -> Vec<usize> {
        let types: Vec<&Type> = match self {
            Self::Record(Record { fields, rest, cases, .. }) => {
                let own =
                    fields.iter().map(|field| &field.ty).chain(rest.iter().flat_map(Rest::types));
                own.chain(cases.iter().flatten().flat_map(Case::types)).collect()
            }
            Self::Tagged { variants, .. } => {
                return variants.iter().map(|&(_, record)| record).collect();
            }
            Self::Union(members) => members.iter().collect(),
            Self::Tuple(Tuple { items, rest, .. }) => items.iter().chain(rest).collect(),
            Self::Wrapper(ty) => vec![ty],
            Self::Choice(_) => Vec::new(),
        };
        types.into_iter().flat_map(Type::definitions).collect()
    }
}

impl Module {
    /// Returns the indexes of the roots' types and of all that those use.
    pub fn used(&self) -> Vec<usize> {
        self.used_by(&self.roots)
    }

    /// Returns the types of `roots` and those that they use, each before those that it introduces.
    pub(crate) fn used_by(&self, roots: &[Root]) -> Vec<usize> {
        let mut seen = vec![false; self.types.len()];
        let (mut pending, mut used): (Vec<_>, _) =
            (roots.iter().map(|root| root.ty).rev().collect(), Vec::new());
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut seen[index], true) {
                used.push(index);
                pending.extend(self.types[index].shape.definitions().into_iter().rev());
            }
        }
        used
    }
}
