//! The schema of an object type.

use indexmap::IndexMap;
use spec_document::Json;

use super::{Emitter, typed};
use crate::typescript::error::{ErrorKind, Result};
use crate::typescript::types::{Object, Property, Role, Type, TypeId};

/// The keys of a `Record<number, …>`: numbers as JavaScript prints them, without an exponent.
const NUMERIC_KEY: &str = r"^(0|-?[1-9][0-9]*|-?(0|[1-9][0-9]*)\.[0-9]*[1-9])$";

/// What a property holds in JSON.
enum Content {
    /// A value of this type, and whether the key is required.
    Value(TypeId, bool),
    /// The key may not be there.
    Absent,
    /// The key must be there, and no value fits it.
    Impossible,
}

impl Emitter<'_, '_> {
    pub(super) fn object(&mut self, object: &Object) -> Result<Json> {
        let rest = self.rest(object)?;
        let data = self.data_properties(object);
        if data.is_empty() && matches!(object.indexes[..], [only] if only.key == TypeId::NUMBER) {
            return Ok(numeric_record(rest));
        }
        let (mut properties, mut required) = (Vec::new(), Vec::new());
        for (name, property) in data {
            let ty = match self.content(property)? {
                Content::Impossible => return self.schema(TypeId::NEVER),
                Content::Absent if rest == false.into() => continue,
                Content::Absent => TypeId::NEVER,
                Content::Value(ty, is_required) => {
                    required.extend(is_required.then(|| Json::from(&*name)));
                    ty
                }
            };
            let schema = self.schema(ty);
            properties.push((name, self.or_anything(schema)?));
        }
        let takes_primitives = self.takes_primitives(object)?;
        let keywords = [
            ("type", "object".into()),
            ("properties", Json::Map(properties)),
            ("required", Json::List(required)),
            ("additionalProperties", rest),
        ];
        let schema = Json::map(keywords.into_iter().filter(|(_, value)| {
            *value != Json::Map(Vec::new()) && *value != Json::List(Vec::new())
        }));
        let others = ["string", "number", "boolean", "array"].map(typed);
        Ok(if takes_primitives {
            Json::map([("anyOf", others.into_iter().chain([schema]).collect())])
        } else {
            schema
        })
    }

    /// Returns the schema of the keys that `object` does not name.
    fn rest(&mut self, object: &Object) -> Result<Json> {
        let for_strings = object.indexes.iter().find(|index| index.key == TypeId::STRING);
        let named = object.indexes.iter().filter(|index| index.key != TypeId::SYMBOL);
        let types: Vec<_> = for_strings
            .map_or_else(|| named.map(|index| index.ty).collect(), |index| vec![index.ty]);
        if types.is_empty() {
            return Ok(if self.is_open { Json::Map(Vec::new()) } else { false.into() });
        }
        let ty = self.checker.union(types);
        let rest = self.schema(ty);
        self.or_anything(rest)
    }

    /// Returns the properties that JSON may have, with those of the siblings as optional ones.
    fn data_properties(&mut self, object: &Object) -> Vec<(String, Property)> {
        let is_data =
            |own: &&Property| matches!(own.role, Role::Data | Role::Transient | Role::Ignored);
        let mut shared = IndexMap::<_, Property>::new();
        for &sibling in
            object.siblings.iter().filter(is_data).filter(|own| object.get(own.key).is_none())
        {
            let own =
                shared.entry(sibling.key).or_insert(Property { is_optional: true, ..sibling });
            own.ty = self.checker.union([own.ty, sibling.ty]);
        }
        let all = object.properties.iter().filter(is_data).chain(shared.values());
        all.filter_map(|&own| Some((self.checker.name_of(own.key)?, own))).collect()
    }

    fn content(&mut self, property: Property) -> Result<Content> {
        let is_required = !property.is_optional && property.role == Role::Data;
        if property.role == Role::Ignored {
            return Ok(Content::Value(TypeId::UNKNOWN, false));
        }
        let (ty, may_be_undefined) = match self.checker.defined(property.ty) {
            Ok(defined) => defined,
            Err(error) => {
                let may_be_undefined = error.kind == ErrorKind::Undecided;
                self.tolerate(error).map(|()| (TypeId::UNKNOWN, may_be_undefined))?
            }
        };
        let is_required = is_required && !may_be_undefined;
        let has_own_type =
            matches!(self.checker.get(ty), Type::Documented(_, docs) if docs.has_type());
        if has_own_type || !self.has_no_json(ty).unwrap_or(false) {
            // An instance such as `Deep<A | undefined>` keeps its name, and its schema lacks `undefined` too.
            let instance = self.checker.forced(property.ty).ok().filter(|&own| {
                matches!(self.checker.get(own), Type::Named(_, arguments) if may_be_undefined && !arguments.is_empty())
            });
            return Ok(Content::Value(
                instance.filter(|_| ty != TypeId::UNKNOWN).unwrap_or(ty),
                is_required,
            ));
        }
        // `JSON.stringify` leaves out a function, so only `never` rules the object out.
        let is_never =
            self.checker.members(ty)?.is_empty() && !self.checker.is_hidden(property.ty)?;
        Ok(if is_never && is_required { Content::Impossible } else { Content::Absent })
    }

    /// Returns whether `object` is an intersection such as `Pick<string, never> & {_?: never}`, which
    /// stands beside literals to allow any other string.
    fn takes_primitives(&mut self, object: &Object) -> Result<bool> {
        let mut has_empty_part = false;
        for &part in object.parts() {
            has_empty_part |=
                matches!(self.checker.shape(part)?, Type::Object(own) if own.is_empty());
        }
        for &property in object.properties.iter().filter(|_| has_empty_part) {
            if !property.is_optional || !matches!(self.content(property)?, Content::Absent) {
                return Ok(false);
            }
        }
        Ok(has_empty_part && object.indexes.is_empty() && !object.properties.is_empty())
    }
}

/// Returns the schema of a `Record<number, …>`: a list, or a map whose keys are numbers.
fn numeric_record(value: Json) -> Json {
    let list = Json::map([("type", "array".into()), ("items", value.clone())]);
    let map = Json::map([
        ("type", "object".into()),
        ("propertyNames", Json::map([("pattern", NUMERIC_KEY.into())])),
        ("additionalProperties", value),
    ]);
    Json::map([("anyOf", Json::List(vec![list, map]))])
}
