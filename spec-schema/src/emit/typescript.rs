//! TypeScript declarations from the type model.

use std::collections::{BTreeSet, HashMap, HashSet};

use serde_json::Value;
use spec_document::MAX_FILE_SIZE;

use super::is_invisible;
use crate::model::cycles;
use crate::model::types::{
    Case, Docs, Field, Module, Record, Rest, Root, Shape, Spellings, Tuple, Type,
};

/// Types that are nested deeper are declared by name, even if all should be written in place.
const MAX_INLINED_DEPTH: usize = 40;

/// An interface extends another that has at least this many fields, all of which it has too.
const MIN_INHERITED_FIELDS: usize = 6;

/// Every object has these members, so TypeScript finds them in a value that leaves the key out.
const INHERITED: [&str; 7] = [
    "constructor",
    "hasOwnProperty",
    "isPrototypeOf",
    "propertyIsEnumerable",
    "toLocaleString",
    "toString",
    "valueOf",
];

/// Returns the `.d.ts` file of `roots`: their types and all that those use.
pub fn declarations(module: &Module, roots: &[Root]) -> String {
    let in_place = module.types.iter().map(|definition| definition.is_in_place).collect();
    let mut emitter = Emitter::new(module, in_place, usize::MAX);
    emitter.find_repeats(roots);
    emitter.file(roots).unwrap_or_default()
}

/// Returns declarations that name only the root and the recursive types, or `None` if they are too
/// long.
pub(crate) fn inlined(module: &Module, roots: &[Root]) -> Option<String> {
    let edges: Vec<_> =
        module.types.iter().map(|definition| definition.shape.definitions()).collect();
    let components = cycles::components(&edges);
    let is_recursive =
        |index: usize| edges[index].iter().any(|&other| components[other] == components[index]);
    let in_place =
        (0..edges.len()).map(|index| module.types[index].is_in_place || !is_recursive(index));
    Emitter::new(module, in_place.collect(), MAX_FILE_SIZE).file(roots)
}

struct Emitter<'a> {
    module: &'a Module,
    in_place: Vec<bool>,
    /// The types that have been referred to by name.
    named: BTreeSet<usize>,
    /// How many types are being written in place.
    depth: usize,
    /// How many more bytes may be written.
    budget: usize,
    /// The records that repeat another one, each with that one.
    aliases: HashMap<usize, usize>,
    /// The records that have all fields of another one and more, each with that one.
    bases: HashMap<usize, usize>,
    /// Whether an alias is written as its original, so that equal types get equal texts.
    is_comparing: bool,
}

impl<'a> Emitter<'a> {
    fn new(module: &'a Module, in_place: Vec<bool>, budget: usize) -> Self {
        let (named, aliases, bases) = Default::default();
        Self { module, in_place, named, depth: 0, budget, aliases, bases, is_comparing: false }
    }

    /// Finds the records whose fields another one has too, so that those are printed once.
    fn find_repeats(&mut self, roots: &[Root]) {
        let module = self.module;
        let used = module.used_by(roots);
        let records: Vec<_> = used
            .iter()
            .filter_map(|&index| Some((index, as_interface(&module.types[index].shape)?)))
            .collect();
        self.is_comparing = true;
        // Two records may become equal once the records inside them have.
        for _ in 0..MAX_INLINED_DEPTH {
            let mut firsts = HashMap::new();
            let mut aliases = HashMap::new();
            for &(index, record) in records.iter().filter(|(_, record)| !record.fields.is_empty()) {
                let first = *firsts.entry(self.record(record, "")).or_insert(index);
                aliases.extend((first != index).then_some((index, first)));
            }
            if aliases == self.aliases {
                break;
            }
            self.aliases = aliases;
        }
        let large = records.iter().filter(|(index, record)| {
            record.fields.len() >= MIN_INHERITED_FIELDS && !self.aliases.contains_key(index)
        });
        let large: Vec<_> = large.copied().collect();
        let lines: Vec<_> = large.iter().map(|(_, record)| self.lines(record, "")).collect();
        let mut by_first_line = HashMap::<&str, Vec<usize>>::new();
        for (position, own) in lines.iter().enumerate() {
            by_first_line.entry(&own[0]).or_default().push(position);
        }
        for (&(index, _), own) in large.iter().zip(&lines) {
            let has: HashSet<_> = own.iter().collect();
            let candidates = own.iter().filter_map(|line| by_first_line.get(&**line)).flatten();
            let parts = candidates.filter(|&&other| {
                lines[other].len() < own.len() && lines[other].iter().all(|line| has.contains(line))
            });
            let base = parts.max_by_key(|&&other| lines[other].len());
            self.bases.extend(base.map(|&base| (index, large[base].0)));
        }
        (self.is_comparing, self.named) = (false, BTreeSet::new());
    }

    fn file(mut self, roots: &[Root]) -> Option<String> {
        let source =
            roots[0].path.rsplit('/').next().unwrap_or_default().replace(is_invisible, " ");
        let mut texts = vec![String::new(); self.module.types.len()];
        self.named.extend(roots.iter().map(|root| root.ty));
        while let Some(index) = self.named.pop_first() {
            if texts[index].is_empty() {
                texts[index] = self.definition(index);
            }
        }
        let mut parts = vec![format!("// Generated by bfloo-spec from {source}. Do not edit.\n")];
        let used =
            self.module.used_by(roots).into_iter().map(|index| std::mem::take(&mut texts[index]));
        parts.extend(used.filter(|text| !text.is_empty()));
        (self.budget > 0).then(|| parts.join("\n"))
    }

    fn definition(&mut self, index: usize) -> String {
        let definition = &self.module.types[index];
        let (comment, name, body) =
            (comment(&definition.docs, ""), &definition.name, union(self.shape(index, "")));
        let Some(record) = as_interface(&definition.shape) else {
            return format!("{comment}export type {name} = {body};\n");
        };
        if let Some(&original) = self.aliases.get(&index) {
            self.named.insert(original);
            return format!(
                "{comment}export type {name} = {};\n",
                self.module.types[original].name
            );
        }
        let Some(&base) = self.bases.get(&index) else {
            return format!("{comment}export interface {name} {body}\n");
        };
        self.named.insert(base);
        let base = &self.module.types[base];
        let is_inherited = |field: &Field| {
            as_interface(&base.shape)
                .is_some_and(|base| base.fields.iter().any(|other| other.key == field.key))
        };
        let mut lines = self.lines(record, "");
        let mut fields = record.fields.iter();
        lines.retain(|_| !fields.next().is_some_and(is_inherited));
        format!("{comment}export interface {name} extends {} {{\n{}}}\n", base.name, lines.concat())
    }

    /// Returns the members of the union that a definition is. Their later lines start with
    /// `indent`.
    fn shape(&mut self, index: usize, indent: &str) -> Vec<String> {
        match &self.module.types[index].shape {
            Shape::Record(record) => vec![self.record(record, indent)],
            Shape::Choice(values) => values.iter().map(|value| literal(value)).collect(),
            Shape::Tagged { variants, .. } => variants
                .iter()
                .flat_map(|&(_, record)| self.members(&Type::Named(record), indent))
                .collect(),
            Shape::Union(types) => {
                let has_words = types.iter().any(|ty| self.has_words(ty));
                let members = types.iter().flat_map(|ty| self.members(ty, indent));
                // TypeScript would reduce `"a" | string` to `string`, and not complete the word.
                let any_string = || "(string & {})".to_owned();
                members
                    .map(
                        |member| {
                            if has_words && member == "string" { any_string() } else { member }
                        },
                    )
                    .collect()
            }
            Shape::Tuple(tuple) => vec![self.tuple(tuple, indent)],
            Shape::Wrapper(ty) => self.members(ty, indent),
        }
    }

    /// Returns whether `ty` is a closed set of strings, or a union with one among its own members.
    fn has_words(&self, ty: &Type) -> bool {
        let shape = |ty: &Type| {
            if let Type::Named(index) = ty { Some(&self.module.types[*index].shape) } else { None }
        };
        let is_choice = |ty: &Type| matches!(shape(ty), Some(Shape::Choice(_)));
        is_choice(ty)
            || matches!(shape(ty), Some(Shape::Union(members)) if members.iter().any(is_choice))
    }

    /// Returns each field of `record` with its comment, and then its index signatures.
    fn lines(&mut self, record: &Record, indent: &str) -> Vec<String> {
        let inner = format!("{indent}  ");
        let mut lines: Vec<_> =
            record.fields.iter().map(|field| self.field(field, &inner)).collect();
        let signatures = match &record.rest {
            Some(rest) => self.signatures(rest, &record.fields, &inner),
            // An empty interface would accept anything.
            None if lines.is_empty() => vec!["[key: string]: never".to_owned()],
            None => Vec::new(),
        };
        lines.extend(signatures.iter().map(|signature| format!("{inner}{signature};\n")));
        lines
    }

    fn record(&mut self, record: &Record, indent: &str) -> String {
        let mut parts = vec![format!("{{\n{}{indent}}}", self.lines(record, indent).concat())];
        // The cases already express these alternatives.
        for spellings in record.spellings.iter().filter(|_| record.cases.is_empty()) {
            parts.push(self.one_spelling(record, spellings, indent));
        }
        parts.extend(record.cases.iter().map(|cases| self.cases(cases, indent)));
        parts.join(" & ")
    }

    fn signatures(&mut self, rest: &Rest, fields: &[Field], indent: &str) -> Vec<String> {
        let prefixed = rest
            .by_prefix
            .iter()
            .map(|(prefix, ty)| (&**prefix, format!("`{prefix}${{string}}`"), ty));
        let any_key = (!rest.needs_prefix).then(|| ("", "string".to_owned(), &rest.ty));
        let mut signatures = Vec::new();
        for (prefix, keys, ty) in prefixed.chain(any_key) {
            let mut members = self.members(ty, indent);
            // TypeScript requires the named properties to match the index signature too.
            let covered: Vec<_> = fields
                .iter()
                .filter(|field| *ty != Type::Any && field.key.starts_with(prefix))
                .collect();
            members.extend(covered.iter().flat_map(|field| self.of_field(field, indent)));
            members.extend(
                covered.iter().any(|field| !field.required).then(|| "undefined".to_owned()),
            );
            signatures.push(format!("[key: {keys}]: {}", union(members)));
        }
        signatures
    }

    fn cases(&mut self, cases: &[Case], indent: &str) -> String {
        let inner = format!("{indent}  ");
        let case = |case: &Case| {
            let fields: String =
                case.fields.iter().map(|field| self.field(field, &inner)).collect();
            let own = (!fields.is_empty()).then(|| format!("{{\n{fields}{indent}}}"));
            own.into_iter()
                .chain(case.cases.iter().map(|cases| self.cases(cases, indent)))
                .collect::<Vec<_>>()
                .join(" & ")
        };
        format!("({})", union(cases.iter().map(case).collect()))
    }

    fn field(&mut self, field: &Field, indent: &str) -> String {
        let optional = if field.required { "" } else { "?" };
        let start =
            format!("{}{indent}{}{optional}", comment(&field.docs, indent), property(&field.key));
        self.budget = self.budget.saturating_sub(start.len());
        format!("{start}: {};\n", union(self.of_field(field, indent)))
    }

    fn of_field(&mut self, field: &Field, indent: &str) -> Vec<String> {
        let mut members = self.members(&field.ty, indent);
        members.extend(
            (!field.required && INHERITED.contains(&&*field.key))
                .then(|| "globalThis.Function".to_owned()),
        );
        members
    }

    /// Returns a type that lets at most one of two spellings stand, or exactly one.
    fn one_spelling(&mut self, record: &Record, spellings: &Spellings, indent: &str) -> String {
        let [first, second] = spellings.fields.map(|index| &record.fields[index]);
        let ty = union(self.members(&first.ty, indent));
        let only = |given: &Field, other: &Field| {
            let given = spellings.required.then(|| format!("{}: {ty}; ", property(&given.key)));
            format!("{{ {}{}?: never }}", given.unwrap_or_default(), property(&other.key))
        };
        format!("({} | {})", only(first, second), only(second, first))
    }

    fn tuple(&mut self, tuple: &Tuple, indent: &str) -> String {
        let item = |(position, ty)| {
            if position < tuple.required {
                union(self.members(ty, indent))
            } else {
                self.operand(ty, indent) + "?"
            }
        };
        let mut items: Vec<_> = tuple.items.iter().enumerate().map(item).collect();
        items.extend(tuple.rest.iter().map(|rest| format!("...{}[]", self.operand(rest, indent))));
        format!("[{}]", items.join(", "))
    }

    /// Returns `ty` in a form that can stand before `[]` or `?`.
    fn operand(&mut self, ty: &Type, indent: &str) -> String {
        let members = self.members(ty, indent);
        match &members[..] {
            [only] if !only.ends_with(')') => only.clone(),
            _ => format!("({})", union(members)),
        }
    }

    /// Returns the members of the union that `ty` is.
    fn members(&mut self, ty: &Type, indent: &str) -> Vec<String> {
        let word = match ty {
            _ if self.budget == 0 => return Vec::new(),
            Type::Any => "unknown",
            Type::Never => "never",
            Type::Null => "null",
            Type::Boolean => "boolean",
            Type::Integer(_) | Type::Number => "number",
            Type::String => "string",
            Type::Other(names) => {
                return names.iter().map(|name| any_of_kind(name).to_owned()).collect();
            }
            Type::Literals(values, _) => return values.clone(),
            Type::List(item) => return vec![self.operand(item, indent) + "[]"],
            Type::Map(rest) => {
                return vec![format!("{{ {} }}", self.signatures(rest, &[], indent).join("; "))];
            }
            Type::Nullable(inner) => {
                return [self.members(inner, indent), vec!["null".to_owned()]].concat();
            }
            Type::Named(index) => return self.reference(*index, indent),
        };
        vec![word.to_owned()]
    }

    fn reference(&mut self, index: usize, indent: &str) -> Vec<String> {
        // A name with a number was only made up to differ from the original's, and needs no alias.
        let is_numbered = self.module.types[index].name.ends_with(|c: char| c.is_ascii_digit());
        let original = self.aliases.get(&index).filter(|_| self.is_comparing || is_numbered);
        let index = original.copied().unwrap_or(index);
        let definition = &self.module.types[index];
        if !definition.is_in_place && (!self.in_place[index] || self.depth > MAX_INLINED_DEPTH) {
            self.named.insert(index);
            return vec![definition.name.clone()];
        }
        self.depth += 1;
        let members = self.shape(index, indent);
        self.depth -= 1;
        if !matches!(definition.shape, Shape::Record(_)) {
            self.budget =
                self.budget.saturating_sub(members.iter().map(|member| member.len().min(64)).sum());
        }
        members
    }
}

/// Returns the record that `shape` is, if an interface can express it.
fn as_interface(shape: &Shape) -> Option<&Record> {
    match shape {
        Shape::Record(record) if record.spellings.is_empty() && record.cases.is_empty() => {
            Some(record)
        }
        _ => None,
    }
}

fn any_of_kind(name: &str) -> &str {
    match name {
        "array" => "unknown[]",
        "object" => "{ [key: string]: unknown }",
        scalar => scalar,
    }
}

fn union(mut members: Vec<String>) -> String {
    if members.iter().any(|member| member == "unknown") {
        return "unknown".to_owned();
    }
    let mut seen = HashSet::from(["never".to_owned()]);
    members.retain(|member| seen.insert(member.clone()));
    if members.is_empty() { "never".to_owned() } else { members.join(" | ") }
}

fn literal(text: &str) -> String {
    Value::from(text).to_string()
}

fn property(key: &str) -> String {
    let plain = key.starts_with(|c: char| c.is_ascii_alphabetic())
        && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if plain { key.to_owned() } else { literal(key) }
}

fn comment(docs: &Docs, indent: &str) -> String {
    let description = docs.description.iter().flat_map(|text| text.trim().lines());
    // A leading `@` would make the line a JSDoc tag.
    let description = description.map(|line| line.trim().replace('@', "\\@"));
    let default = docs.default.iter().map(|value| format!("@default {value}"));
    let deprecated = docs.deprecation.iter().map(|reason| {
        format!("@deprecated {}", reason.replace('@', "\\@").replace('\n', " "))
            .trim_end()
            .to_owned()
    });
    let lines: Vec<_> = description
        .chain(deprecated)
        .chain(default)
        .map(|line| line.replace("*/", "*\\/").replace(is_invisible, " "))
        .collect();
    match lines.as_slice() {
        [] => String::new(),
        [line] => format!("{indent}/** {line} */\n"),
        lines => {
            let lines: Vec<_> = lines
                .iter()
                .map(|line| format!("{indent} * {line}").trim_end().to_owned())
                .collect();
            format!("{indent}/**\n{}\n{indent} */\n", lines.join("\n"))
        }
    }
}
