//! From a type to its schema.

mod objects;

use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use spec_document::Json;

use super::checker::Checker;
use super::error::{Error, ErrorKind, Result};
use super::jsdoc::Docs;
use super::scopes::ScopeId;
use super::standard_types::Standard;
use super::types::{Count, Element, Origin, Refinement, Type, TypeId, min_length, text_of};

const ESCAPED_IN_POINTER: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'.').remove(b'_').remove(b'-').remove(b'$');
const MAX_DEFINITIONS: usize = 10_000;
/// The maximum nesting of schemas in one definition. A deeper schema could not be parsed again.
const MAX_NESTING: usize = 50;
const MAX_NAME_LENGTH: usize = 60;

/// The types that the user has asked for.
pub(super) enum Roots {
    One(TypeId),
    All(Vec<TypeId>),
}

pub(super) fn schema(checker: &mut Checker<'_>, roots: &Roots, is_open: bool) -> Result<Json> {
    let (definitions, taken, enclosing, written) = Default::default();
    let mut emitter = Emitter { checker, is_open, definitions, taken, enclosing, written };
    let mut schema = Json::map([("$schema", crate::DRAFT.into())]);
    match *roots {
        Roots::One(root) => {
            let Json::Map(keywords) = emitter.schema(root)? else { return Ok(schema) };
            for (keyword, value) in keywords {
                schema.set(&keyword, value);
            }
            if emitter.has_no_json(root).unwrap_or(false) {
                let cause = "the schema accepts no value, since the type is `never`, `@hidden` or a function";
                emitter.checker.warn(emitter.checker.here, cause.to_owned());
            }
        }
        Roots::All(ref types) => {
            types.iter().try_for_each(|&ty| emitter.definition(ty).map(drop))?;
        }
    }
    let mut definitions = Vec::new();
    while let Some((&id, name)) = emitter.definitions.get_index(definitions.len()) {
        let name = name.clone();
        let body = emitter.body(id);
        let is_root = matches!(*roots, Roots::One(root) if root == id);
        definitions.push((
            name,
            if is_root { emitter.if_decided(body)? } else { emitter.or_anything(body)? },
        ));
    }
    schema.set("definitions", Json::Map(definitions));
    Ok(schema)
}

struct Emitter<'c, 'a> {
    checker: &'c mut Checker<'a>,
    /// Whether objects accept keys that they do not declare.
    is_open: bool,
    /// The types that are definitions, with their names.
    definitions: IndexMap<TypeId, String>,
    taken: HashSet<String>,
    /// The types whose schemas are being written, the outermost first.
    enclosing: Vec<TypeId>,
    /// The computed objects that have been written out.
    written: HashSet<TypeId>,
}

impl Emitter<'_, '_> {
    fn schema(&mut self, id: TypeId) -> Result<Json> {
        let schema = self.decided_schema(id);
        self.if_decided(schema)
    }

    fn decided_schema(&mut self, id: TypeId) -> Result<Json> {
        self.checker.spend(1)?;
        if self.enclosing.len() == MAX_NESTING {
            return Err(self
                .checker
                .error(
                    self.checker.here,
                    format!("the schema would nest deeper than the limit of {MAX_NESTING} levels"),
                )
                .limit());
        }
        let id = self.checker.forced(id)?;
        // A type that contains itself needs a definition, even if it has no name.
        let can_recur = matches!(
            self.checker.get(id),
            Type::Named(..) | Type::Object(_) | Type::Array(_) | Type::Tuple(_)
        );
        if self.definitions.contains_key(&id)
            || (can_recur && self.enclosing.contains(&id))
            || self.is_shared(id)
        {
            return self.definition(id);
        }
        self.enclosing.push(id);
        let schema = self.of_forced(id);
        self.enclosing.pop();
        schema
    }

    /// Returns whether `id` is a computed object that gets a definition although it has no name. Written
    /// out at each use, those of a deep `Partial` would grow exponentially.
    fn is_shared(&mut self, id: TypeId) -> bool {
        let Type::Object(object) = self.checker.get(id) else { return false };
        let is_computed = matches!(object.origin, Origin::Mapped { .. } | Origin::Intersection(_));
        is_computed
            && !object.properties.is_empty()
            && (!self.written.insert(id) || self.enclosing.len() > MAX_NESTING / 2)
    }

    /// Returns the content of the definition for `id`.
    fn body(&mut self, id: TypeId) -> Result<Json> {
        // This refuses a union that is its own member.
        self.checker.members(id)?;
        match self.checker.expand(id)? {
            Some(inner) => self.schema(inner),
            None => self.of_forced(id),
        }
    }

    /// Replaces the error for a type that we cannot work out with a warning, and with a schema that
    /// accepts anything.
    fn or_anything(&mut self, schema: Result<Json>) -> Result<Json> {
        schema.or_else(|error| self.tolerate(error).map(|()| Json::Map(Vec::new())))
    }

    /// Works like [`Self::or_anything`] for an undecided type alone. That is no error even at the root.
    fn if_decided(&mut self, schema: Result<Json>) -> Result<Json> {
        if schema.as_ref().is_err_and(|error| error.kind == ErrorKind::Undecided) {
            self.or_anything(schema)
        } else {
            schema
        }
    }

    /// Returns whether no JSON is a value of `id`, as none is of a function.
    fn has_no_json(&mut self, id: TypeId) -> Result<bool> {
        for member in self.checker.members(id)? {
            if !self.lacks_json(member)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Works like [`Self::has_no_json`], but does not look into a union.
    fn lacks_json(&mut self, id: TypeId) -> Result<bool> {
        Ok(match self.checker.exact_shape(id)? {
            Type::Object(object) => {
                !object.signatures.is_empty() || object.origin == Origin::MappedFunction
            }
            Type::Refined(base, Refinement::Brand(brand)) => {
                self.lacks_json(base)?
                    || self.lacks_json(brand)?
                    || !matches!(self.checker.shape(brand)?, Type::Object(_))
            }
            Type::Refined(base, _) => self.lacks_json(base)?,
            ty => matches!(
                ty,
                Type::Never
                    | Type::Undefined
                    | Type::Symbol
                    | Type::UniqueSymbol(..)
                    | Type::Standard(Standard::Function, ..)
            ),
        })
    }

    fn tolerate(&mut self, error: Error) -> Result<()> {
        if !matches!(error.kind, ErrorKind::Unsupported | ErrorKind::Undecided) {
            return Err(error);
        }
        let warning = format!("{error} (any value is accepted there)");
        self.checker.warnings.insert(warning.clone(), warning);
        Ok(())
    }

    fn of_forced(&mut self, id: TypeId) -> Result<Json> {
        Ok(match self.checker.get(id).clone() {
            ref ty
                if !matches!(ty, Type::Named(..) | Type::Documented(..))
                    && self.lacks_json(id)? =>
            {
                Json::map([("not", Json::Map(Vec::new()))])
            }
            Type::Null => typed("null"),
            Type::Boolean => typed("boolean"),
            Type::Number => typed("number"),
            Type::String | Type::Template(..) => typed("string"),
            Type::AnyObject | Type::Standard(Standard::Object, ..) => typed("object"),
            Type::Literal(value) => {
                Json::map([("type", type_name(&value).into()), ("const", value)])
            }
            Type::Standard(Standard::Date, ..) => formatted("date-time"),
            Type::Standard(Standard::RegExp, ..) => formatted("regex"),
            Type::Standard(Standard::Url, ..) => formatted("uri"),
            Type::Standard(Standard::Promise | Standard::PromiseLike, arguments, _) => {
                self.schema(arguments[0])?
            }
            Type::Standard(class, _, place) => {
                let cause = format!("`{}` has no form in JSON", class.name());
                return Err(self.checker.error(place, cause).unsupported());
            }
            Type::Refined(inner, _) => self.schema(inner)?,
            Type::Array(item) => {
                Json::map([("type", "array".into()), ("items", self.schema(item)?)])
            }
            Type::Tuple(elements) => self.tuple(&elements)?,
            Type::Object(object) => self.object(&object)?,
            Type::Union(members) => self.union(&members)?,
            Type::Documented(inner, docs) => {
                for (place, cause) in docs.warnings.clone() {
                    self.checker.warn(place, cause);
                }
                let base = self.schema(inner);
                documented(
                    if docs.has_type() { base.unwrap_or(Json::Map(Vec::new())) } else { base? },
                    &docs,
                )
            }
            Type::Named(..) => self.reference(id)?,
            Type::Any | Type::Unknown => Json::Map(Vec::new()),
            _ => {
                return Err(self
                    .checker
                    .error(self.checker.here, "cannot tell what this type is")
                    .undecided());
            }
        })
    }

    fn reference(&mut self, id: TypeId) -> Result<Json> {
        let Type::Named(parts, arguments) = self.checker.get(id).clone() else {
            return self.schema(id);
        };
        let is_plain = !matches!(
            self.checker.shape(id)?,
            Type::Object(_) | Type::Array(_) | Type::Tuple(_) | Type::Union(_)
        );
        let declared = self.checker.declared[parts[0].0];
        // `Readonly` of anything but a union changes nothing in JSON, and so keeps the name.
        if let ("Readonly", ScopeId::PRELUDE, &[argument]) =
            (declared.name, declared.scope, &arguments[..])
            && self.checker.members(argument)?.len() < 2
        {
            return self.schema(argument);
        }
        if let ("Iterable", &[item, ..]) = (declared.name, &arguments[..])
            && self.checker.is_in_library(parts[0])
        {
            let list = self.checker.intern(Type::Array(item));
            return self.schema(list);
        }
        if declared.scope == ScopeId::PRELUDE
            || self.checker.is_hidden(id)?
            || (self.lacks_json(id)? && self.enclosing.len() > 1)
            || (is_plain && !arguments.is_empty() && self.enclosing.len() > 1)
        {
            let inner = self.checker.expand(id)?.unwrap_or(TypeId::ANY);
            return self.schema(inner);
        }
        self.definition(id)
    }

    /// Returns a reference to the definition for `id`, which is added if it is new.
    fn definition(&mut self, id: TypeId) -> Result<Json> {
        if !self.definitions.contains_key(&id) {
            if self.definitions.len() == MAX_DEFINITIONS {
                let cause = "the type expands into more than the limit of 10,000 definitions";
                return Err(self.checker.error(self.checker.here, cause).limit());
            }
            let wish = self.name(id, 3);
            let name = if self.taken.insert(wish.clone()) {
                wish
            } else {
                format!("{wish}-{}", self.definitions.len())
            };
            self.definitions.insert(id, name);
        }
        let name = utf8_percent_encode(&self.definitions[&id], ESCAPED_IN_POINTER);
        Ok(Json::map([("$ref", Json::String(format!("#/definitions/{name}")))]))
    }

    /// Returns a name such as `Page<User>`, with `levels` of arguments.
    fn name(&self, id: TypeId, levels: usize) -> String {
        let name = match self.checker.get(id) {
            Type::Named(parts, arguments) => {
                let own = self.checker.declared[parts[0].0].name;
                let arguments: Vec<_> = arguments
                    .iter()
                    .filter(|_| levels > 0)
                    .map(|&argument| self.name(argument, levels - 1))
                    .collect();
                let whole = format!("{own}<{}>", arguments.join(","));
                return if arguments.is_empty() || whole.len() > MAX_NAME_LENGTH {
                    own.to_owned()
                } else {
                    whole
                };
            }
            Type::Documented(inner, _) | Type::Refined(inner, _) => {
                return self.name(*inner, levels);
            }
            Type::Literal(value) => {
                return text_of(value).replace(|c: char| !c.is_alphanumeric(), "_");
            }
            Type::Null => "null",
            Type::Boolean => "boolean",
            Type::Number => "number",
            Type::String => "string",
            Type::Array(_) | Type::Tuple(_) => "array",
            Type::Object(_) => "object",
            Type::Union(_) => "union",
            _ => "unknown",
        };
        name.to_owned()
    }

    fn tuple(&mut self, elements: &[Element]) -> Result<Json> {
        let fixed = elements.iter().take_while(|element| element.count != Count::Many).count();
        let items: Vec<Json> = elements[..fixed]
            .iter()
            .map(|element| self.schema(element.ty))
            .collect::<Result<_>>()?;
        // A schema cannot count from the end, so what follows a rest is part of that.
        let rest = self.checker.union(elements[fixed..].iter().map(|element| element.ty));
        let mut schema = typed("array");
        if fixed > 0 {
            schema.set("items", Json::List(items));
        }
        if fixed < elements.len() {
            schema.set(if fixed > 0 { "additionalItems" } else { "items" }, self.schema(rest)?);
        }
        schema.set("minItems", min_length(elements));
        if fixed == elements.len() {
            schema.set("maxItems", fixed);
        }
        Ok(schema)
    }

    /// Returns the schema of a union. Literals become one `enum`, and primitives one list of types.
    fn union(&mut self, members: &[TypeId]) -> Result<Json> {
        let never = self.schema(TypeId::NEVER)?;
        let mut options: IndexSet<Json> =
            members.iter().map(|&member| self.schema(member)).collect::<Result<_>>()?;
        options.shift_remove(&never);
        let keyword_count =
            |option: &Json| if let Json::Map(keywords) = option { keywords.len() } else { 0 };
        let value = |option: &Json| {
            option
                .get("const")
                .filter(|_| keyword_count(option) == 2)
                .cloned()
                .or((*option == typed("null")).then_some(Json::Null))
        };
        let types = |options: &[Json]| {
            let mut names: Vec<Json> = options
                .iter()
                .filter_map(|option| option.get("type").cloned())
                .collect::<IndexSet<_>>()
                .into_iter()
                .collect();
            if names.len() == 1 { names.remove(0) } else { Json::List(names) }
        };
        let options: Vec<Json> = options.into_iter().collect();
        if options.len() > 1
            && options.iter().all(|option| {
                keyword_count(option) == 1 && matches!(option.get("type"), Some(Json::String(_)))
            })
        {
            return Ok(Json::map([("type", types(&options))]));
        }
        let (mut literals, mut others): (Vec<Json>, Vec<Json>) =
            options.into_iter().partition(|option| value(option).is_some());
        if literals.len() > 1 {
            literals = vec![Json::map([
                ("type", types(&literals)),
                ("enum", literals.iter().filter_map(value).collect()),
            ])];
        }
        others.extend(literals);
        Ok(if others.len() > 1 {
            Json::map([("anyOf", Json::List(others))])
        } else {
            others.pop().unwrap_or(never)
        })
    }
}

fn documented(mut schema: Json, docs: &Docs) -> Json {
    const ANNOTATIONS: [&str; 8] = [
        "description",
        "title",
        "default",
        "examples",
        "deprecated",
        "readOnly",
        "writeOnly",
        "$comment",
    ];
    let (notes, checks): (Vec<_>, Vec<_>) = docs
        .keywords
        .iter()
        .cloned()
        .partition(|(keyword, _)| ANNOTATIONS.contains(&keyword.as_str()));
    if schema.get("$ref").is_some() && !(checks.is_empty() && docs.item_keywords.is_empty()) {
        // Draft 7 ignores what stands beside a reference.
        schema = if docs.has_type() {
            Json::Map(Vec::new())
        } else {
            Json::map([("allOf", Json::List(vec![schema]))])
        };
    }
    for (keyword, value) in checks {
        schema.set(&keyword, value);
    }
    if !docs.item_keywords.is_empty() {
        let of_items = Docs { keywords: docs.item_keywords.clone(), ..Docs::default() };
        match schema.get("items").cloned().unwrap_or(Json::Map(Vec::new())) {
            Json::List(items) => {
                schema.set(
                    "items",
                    items.into_iter().map(|item| documented(item, &of_items)).collect::<Json>(),
                );
            }
            items => schema.set("items", documented(items, &of_items)),
        }
    }
    if docs.is_nullable {
        schema = Json::map([("anyOf", Json::List(vec![schema, typed("null")]))]);
    }
    for (keyword, value) in notes {
        schema.set(&keyword, value);
    }
    schema
}

fn formatted(format: &str) -> Json {
    Json::map([("type", "string".into()), ("format", format.into())])
}

fn typed(name: &str) -> Json {
    Json::map([("type", name.into())])
}

fn type_name(literal: &Json) -> &'static str {
    match literal {
        Json::Bool(_) => "boolean",
        Json::String(_) => "string",
        _ => "number",
    }
}
