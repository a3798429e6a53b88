//! Names for types, from titles, definitions and keys.

use std::collections::{HashMap, HashSet};

use spec_document::Node;

use super::Purpose;
use super::members::Member;
use super::types::{Module, Type};
use crate::conjunction::Conjunction;
use crate::graph::Subschema;
use crate::names::{Names, pascal_case};

/// Type names that mean something else in generated Rust or TypeScript.
const RESERVED: &[&str] = &[
    "Self",
    "Option",
    "Some",
    "None",
    "Result",
    "Ok",
    "Err",
    "String",
    "Vec",
    "Box",
    "Default",
    "From",
    "Into",
    "IntoIterator",
    "FromIterator",
];

/// A longer title is a sentence, and a longer name is of no help.
const MAX_TITLE_WORDS: usize = 4;
const MAX_NAME_LENGTH: usize = 40;

/// The material from which a type's name is made.
#[derive(Clone, Debug)]
pub(super) struct NameHint {
    origin: Origin,
    words: String,
    /// The type's role within what `words` name, such as `item`.
    role: String,
    /// Whether the type combines the schema of that name with others.
    is_combination: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Origin {
    /// The name of a root. The flag is true for the root's own type and false for its parts.
    Root(bool),
    /// The schema's own name: a title, with the definition's name as a fallback, or that name
    /// alone.
    Own(Option<String>),
    /// The words are a key of the type at this index.
    Inside(usize),
    /// The words are a value of the tag of the type at this index.
    Variant(usize),
    /// The words list the members of a union, so all unions of those members can share the name.
    Content,
}

impl NameHint {
    fn new(origin: Origin, words: &str) -> Self {
        Self { origin, words: words.to_owned(), role: String::new(), is_combination: false }
    }

    pub(super) fn of_root(name: &str) -> Self {
        Self::new(Origin::Root(false), name)
    }

    /// Returns the hint for a root whose type has been determined.
    pub(super) fn settled(self) -> Self {
        Self { origin: Origin::Root(true), ..self }
    }

    pub(super) fn inside(owner: usize, key: &str) -> Self {
        Self::new(Origin::Inside(owner), key)
    }

    pub(super) fn variant(owner: usize, value: &str) -> Self {
        Self::new(Origin::Variant(owner), value)
    }

    pub(super) fn is_root(&self) -> bool {
        self.origin == Origin::Root(true)
    }

    /// Returns whether it is for the whole of a root.
    pub(super) fn is_of_root(&self) -> bool {
        matches!(self.origin, Origin::Root(_)) && self.role.is_empty()
    }

    /// Returns whether the name comes from a title or a definition.
    pub(super) fn is_own(&self) -> bool {
        matches!(self.origin, Origin::Own(_) | Origin::Root(_)) && self.role.is_empty()
    }

    pub(super) fn is_for_content(&self) -> bool {
        self.origin == Origin::Content
    }

    /// Returns the hint for the name that `conjunction` has in the schema, or else this hint.
    pub(super) fn or_own(self, conjunction: &Conjunction<'_>, purpose: Purpose) -> Self {
        let name = conjunction.naming_sources().find_map(Subschema::name);
        let title =
            conjunction.naming_sources().find_map(|node| node.data("title")).and_then(Node::as_str);
        let own = match (title.filter(|title| purpose != Purpose::Tree && is_name(title)), name) {
            _ if self.is_of_root() => return self,
            (Some(title), _) => Self::new(Origin::Own(name.map(str::to_owned)), title),
            (None, Some(name)) => Self::new(Origin::Own(None), name),
            (None, None) => return self,
        };
        let is_combination =
            purpose == Purpose::Declarations && conjunction.identity().parts.len() > 1;
        Self { is_combination, ..own }
    }

    /// Returns the hint for one of several members of a union.
    pub(super) fn member(&self, role: &str) -> Self {
        Self { role: format!("{} {role}", self.role), ..self.clone() }
    }

    /// Returns the hint for the items of a list or the values of a map.
    pub(super) fn element(&self, role: &str, purpose: Purpose) -> Self {
        let role_so_far = self.role.trim_end_matches(" list").trim_end_matches(" object");
        let whole = Self { role: role_so_far.to_owned(), ..self.clone() };
        match (
            singular(&self.words).filter(|_| purpose != Purpose::Tree && whole.role.is_empty()),
            &self.origin,
        ) {
            (Some(one), Origin::Inside(_)) => Self { words: one, ..whole },
            _ => whole.member(role),
        }
    }

    /// Returns the hint for the union of `types`.
    pub(super) fn of_union(&self, types: &[Type], purpose: Purpose) -> Self {
        match (types, types.iter().map(plain_name).collect::<Option<Vec<_>>>()) {
            _ if self.is_of_root() => self.clone(),
            // The typed member has already taken the plain name.
            ([_, Type::Other(_)], _) => self.member("or other"),
            (_, Some(names)) if purpose != Purpose::Tree && !self.is_own() && names.len() < 4 => {
                Self::new(Origin::Content, &names.join(" or "))
            }
            _ => self.clone(),
        }
    }

    /// Returns the label for deduplication: types with the same label and content are merged.
    pub(super) fn label(&self, purpose: Purpose) -> String {
        match self.origin {
            Origin::Inside(owner) if purpose == Purpose::Tree || self.words.is_empty() => {
                format!("{owner} {} {}", self.words, self.role)
            }
            _ => format!("{} {}", self.words, self.role),
        }
    }

    fn short(&self) -> String {
        pascal_case(&format!("{} {}", self.words, self.role), "Type")
    }

    /// Returns a longer name that distinguishes the type from others with the same words.
    fn qualified(&self, module: &Module) -> String {
        let name = match &self.origin {
            Origin::Inside(owner) => {
                format!("{} {} {}", module.types[*owner].name, self.words, self.role)
            }
            Origin::Variant(owner) => format!("{} {}", self.words, module.types[*owner].name),
            Origin::Own(Some(definition)) => format!("{definition} {}", self.role),
            _ => return self.short(),
        };
        pascal_case(&name, "Type")
    }
}

/// Names each type of `module` that is used and not written in place.
pub(super) fn assign(module: &mut Module, hints: &[NameHint], purpose: Purpose) {
    for root in &module.roots {
        module.types[root.ty].is_in_place = false;
    }
    let mut order = module.used();
    order.retain(|&index| !module.types[index].is_in_place);
    // An owner has a lower index than what it owns.
    order.sort_by_key(|&index| {
        (!hints[index].is_root(), !hints[index].is_own(), hints[index].is_combination, index)
    });
    // The same words in the same place can only be told apart by a number.
    let mut origins: HashMap<String, HashSet<&Origin>> = HashMap::new();
    for &index in &order {
        origins.entry(hints[index].short()).or_default().insert(&hints[index].origin);
    }
    let (mut names, mut plain) = (Names::without(RESERVED), HashSet::new());
    for index in order {
        let hint = &hints[index];
        let (short, qualified) = (hint.short(), hint.qualified(module));
        let stands_alone = !hint.words.is_empty()
            && !matches!(hint.origin, Origin::Variant(_))
            && origins[&short].len() == 1
            && !RESERVED.contains(&&*short);
        let is_short =
            purpose != Purpose::Tree && (stands_alone || qualified.len() > MAX_NAME_LENGTH);
        let name = if is_short { short } else { qualified };
        let is_taken = hint.is_combination && plain.contains(&name);
        plain.extend((!hint.is_combination).then(|| name.clone()));
        module.types[index].name =
            names.claim(&if is_taken { format!("Extended{name}") } else { name }, "");
    }
}

/// Returns what tells `member` from the others of its union.
pub(super) fn role(member: &Member<'_>) -> String {
    let Member::Object(conjunction) = member else {
        return if matches!(member, Member::List(_)) { "list" } else { "object" }.to_owned();
    };
    let properties = conjunction.own_nodes().flat_map(|node| node.named("properties"));
    let mut constants = properties
        .filter_map(|(_, schema)| conjunction.graph.values(schema))
        .filter(|values| values.len() == 1);
    let constant = constants.find_map(|values| values[0].as_str());
    let required = || {
        conjunction
            .own_nodes()
            .flat_map(Subschema::required)
            .next()
            .filter(|_| conjunction.own < conjunction.parts.len())
    };
    constant.or_else(required).filter(|word| is_name(word)).unwrap_or("object").to_owned()
}

fn plain_name(ty: &Type) -> Option<&'static str> {
    match ty {
        Type::Boolean => Some("boolean"),
        Type::Integer(_) => Some("integer"),
        Type::Number => Some("number"),
        Type::String => Some("string"),
        Type::List(item) if **item == Type::String => Some("strings"),
        _ => None,
    }
}

pub(crate) fn is_name(title: &str) -> bool {
    title.is_ascii()
        && title.starts_with(|c: char| c.is_ascii_alphabetic())
        && title.len() <= MAX_NAME_LENGTH
        && title.split_whitespace().count() <= MAX_TITLE_WORDS
}

/// Returns the singular of a regular English plural.
fn singular(word: &str) -> Option<String> {
    let stem = word
        .strip_suffix('s')
        .filter(|stem| stem.len() > 2 && !stem.ends_with(['s', 'u', 'i', 'a']))?;
    Some(match (stem.strip_suffix("ie"), stem.strip_suffix('e')) {
        (Some(start), _) => format!("{start}y"),
        (_, Some(start)) if ["ss", "x", "ch", "sh"].iter().any(|end| start.ends_with(end)) => {
            start.to_owned()
        }
        _ => stem.to_owned(),
    })
}

#[cfg(test)]
mod tests {
    use super::{is_name, singular};

    #[test]
    fn only_a_regular_plural_has_a_singular() {
        let words =
            ["servers", "policies", "rules", "branches", "status", "class", "alias", "data"];
        let expected =
            [Some("server"), Some("policy"), Some("rule"), Some("branch"), None, None, None, None];
        assert_eq!(words.map(singular), expected.map(|word| word.map(str::to_owned)));
    }

    #[test]
    fn a_sentence_is_no_name() {
        assert_eq!(
            ["Log level", "The level at which we log", "日志"].map(is_name),
            [true, false, false]
        );
    }
}
