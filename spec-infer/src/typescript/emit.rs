//! From a type to its schema.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use spec_document::Json;

use super::checker::Checker;
use super::error::Result;
use super::jsdoc::Docs;
use super::scopes::ScopeId;
use super::types::{Count, Element, Object, Type, TypeId, text_of};

const ESCAPED_IN_POINTER: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'.').remove(b'_').remove(b'-').remove(b'$');
const MAX_DEFINITIONS: usize = 10_000;
/// The maximum nesting of schemas in one definition. A deeper schema could not be parsed again.
const MAX_NESTING: usize = 50;
const MAX_NAME_LENGTH: usize = 60;

pub(super) fn schema(checker: &mut Checker<'_>, root: TypeId) -> Result<Json> {
    let mut emitter = Emitter {
        checker,
        named: Vec::new(),
        positions: HashMap::new(),
        taken: HashSet::new(),
        depth: 0,
    };
    let top = emitter.schema(root)?;
    let mut definitions = Vec::new();
    while let Some((id, name)) = emitter.named.get(definitions.len()).cloned() {
        // This refuses a union that is its own member.
        emitter.checker.members(id)?;
        let body = emitter.checker.expand(id)?.unwrap_or(id);
        definitions.push((name, emitter.schema(body)?));
    }
    let Json::Map(top) = top else { return Ok(top) };
    let start = [("$schema".to_owned(), crate::DRAFT.into())];
    Ok(Json::map(
        start.into_iter().chain(top).chain([("definitions".to_owned(), Json::Map(definitions))]),
    ))
}

struct Emitter<'c, 'a> {
    checker: &'c mut Checker<'a>,
    /// The types that are definitions, with their names.
    named: Vec<(TypeId, String)>,
    positions: HashMap<TypeId, usize>,
    taken: HashSet<String>,
    depth: usize,
}

impl Emitter<'_, '_> {
    fn schema(&mut self, id: TypeId) -> Result<Json> {
        self.checker.spend(1)?;
        if self.depth == MAX_NESTING {
            return Err(self.checker.error(
                self.checker.here,
                format!("the schema would nest deeper than the limit of {MAX_NESTING} levels"),
            ));
        }
        self.depth += 1;
        let schema = self.checker.forced(id).and_then(|id| self.of_forced(id));
        self.depth -= 1;
        schema
    }

    fn of_forced(&mut self, id: TypeId) -> Result<Json> {
        Ok(match self.checker.get(id).clone() {
            Type::Never | Type::Undefined => Json::map([("not", Json::Map(Vec::new()))]),
            Type::Null => typed("null"),
            Type::Boolean => typed("boolean"),
            Type::Number => typed("number"),
            Type::String | Type::Template(..) => typed("string"),
            Type::AnyObject => typed("object"),
            Type::Literal(value) => {
                Json::map([("type", type_name(&value).into()), ("const", value)])
            }
            Type::Formatted(format) => {
                Json::map([("type", "string".into()), ("format", format.into())])
            }
            Type::Promise(inner) => self.schema(inner)?,
            Type::Array(item) => {
                Json::map([("type", "array".into()), ("items", self.schema(item)?)])
            }
            Type::Tuple(elements) => self.tuple(&elements)?,
            Type::Object(object) => self.object(object)?,
            Type::Union(members) => self.union(&members)?,
            Type::Documented(inner, docs) => {
                let base = self.schema(inner);
                documented(
                    if docs.has_type() { base.unwrap_or(Json::Map(Vec::new())) } else { base? },
                    &docs,
                )
            }
            Type::Named(..) => self.reference(id)?,
            Type::Function(parameters, _)
                if self.checker.shape(parameters)? != Type::Tuple(Vec::new()) =>
            {
                typed("object")
            }
            _ => Json::Map(Vec::new()),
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
        if self.checker.declared[parts[0].0].scope == ScopeId::PRELUDE
            || (is_plain && !arguments.is_empty() && self.depth > 1)
        {
            let inner = self.checker.expand(id)?.unwrap_or(TypeId::ANY);
            return self.schema(inner);
        }
        if !self.positions.contains_key(&id) {
            if self.named.len() == MAX_DEFINITIONS {
                return Err(self.checker.error(
                    self.checker.declared[parts[0].0].place,
                    "the type expands into more than the limit of 10,000 definitions",
                ));
            }
            let wish = self.name(id, 3);
            let name = if self.taken.insert(wish.clone()) {
                wish
            } else {
                format!("{wish}-{}", self.named.len())
            };
            self.positions.insert(id, self.named.len());
            self.named.push((id, name));
        }
        let name = utf8_percent_encode(&self.named[self.positions[&id]].1, ESCAPED_IN_POINTER);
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
            Type::Documented(inner, _) => return self.name(*inner, levels),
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

    fn object(&mut self, object: Object) -> Result<Json> {
        let (mut properties, mut required) = (Vec::new(), Vec::new());
        for property in object.properties {
            let (ty, may_be_absent) = self.checker.defined(property.ty)?;
            let is_required = !property.is_optional && !may_be_absent;
            let is_never = self.checker.resolve(ty).is_ok_and(|ty| ty == TypeId::NEVER);
            if is_never && is_required {
                return self.schema(TypeId::NEVER);
            }
            required.extend(is_required.then(|| Json::from(&*property.key)));
            if !is_never || object.rest.is_some() {
                properties.push((property.key, self.schema(ty)?));
            }
        }
        let rest = object.rest.map_or(Ok(false.into()), |rest| self.schema(rest))?;
        let keywords = [
            ("type", "object".into()),
            ("properties", Json::Map(properties)),
            ("required", Json::List(required)),
            ("additionalProperties", rest),
        ];
        Ok(Json::map(keywords.into_iter().filter(|(_, value)| {
            *value != Json::Map(Vec::new()) && *value != Json::List(Vec::new())
        })))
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
        schema
            .set("minItems", elements.iter().filter(|element| element.count == Count::One).count());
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
    if schema.get("$ref").is_some() && !checks.is_empty() {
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
    if docs.is_nullable {
        schema = Json::map([("anyOf", Json::List(vec![schema, typed("null")]))]);
    }
    for (keyword, value) in notes {
        schema.set(&keyword, value);
    }
    schema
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
