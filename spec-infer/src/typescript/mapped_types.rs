//! `keyof`, indexed access and mapped types.

use indexmap::IndexMap;
use oxc_ast::ast::{TSMappedType, TSMappedTypeModifierOperator as Modifier};
use oxc_span::GetSpan;

use super::checker::{Checker, SourcePosition, Syntax};
use super::error::Result;
use super::references::{bare_name, keyof_operand};
use super::types::{Count, Element, Env, Object, Property, Type, TypeId, text_of};

impl<'a> Checker<'a> {
    /// Returns the keys of a type. Those of a union are the keys that all its members have.
    pub(super) fn keys(&mut self, id: TypeId) -> Result<TypeId> {
        let mut common = TypeId::UNKNOWN;
        for member in self.members(id)? {
            let own = match self.shape(member)? {
                Type::Any => TypeId::STRING,
                Type::Array(_) | Type::Tuple(_) => TypeId::NUMBER,
                Type::Object(object) => {
                    let named: Vec<_> = object
                        .properties
                        .iter()
                        .map(|property| self.literal(property.key.as_str()))
                        .collect();
                    let other = if object.is_numeric { TypeId::NUMBER } else { TypeId::STRING };
                    self.union(named.into_iter().chain(object.rest.map(|_| other)))
                }
                _ => TypeId::NEVER,
            };
            common = self.intersection(common, own)?;
        }
        Ok(if common == TypeId::UNKNOWN { TypeId::STRING } else { common })
    }

    pub(super) fn indexed(
        &mut self,
        object: TypeId,
        keys: TypeId,
        place: SourcePosition,
    ) -> Result<TypeId> {
        let (mut found, keys) = (Vec::new(), self.members(keys)?);
        for member in self.members(object)? {
            let shape = self.shape(member)?;
            for &key in &keys {
                self.spend(1)?;
                let key = self.shape(key)?;
                let Some(types) = self.under(&shape, &key) else {
                    let key = if let Type::Literal(key) = &key {
                        format!("`{}`", text_of(key))
                    } else {
                        "of that type".to_owned()
                    };
                    return Err(self
                        .error(place, format!("the type has no key {key}"))
                        .unsupported());
                };
                for ty in types {
                    found.push(self.forced(ty)?);
                }
            }
        }
        Ok(self.union(found))
    }

    fn under(&mut self, shape: &Type<'a>, key: &Type<'a>) -> Option<Vec<TypeId>> {
        let name = if let Type::Literal(value) = key { Some(text_of(value)) } else { None };
        let or_absent = |ty, is_optional: bool| {
            [ty].into_iter().chain(is_optional.then_some(TypeId::UNDEFINED)).collect()
        };
        Some(match (shape, name.as_deref()) {
            (Type::Any, _) => vec![TypeId::ANY],
            // `undefined` is skipped, so that `Of["a"]["b"]` reaches through an optional property.
            (Type::Undefined, _) => Vec::new(),
            (Type::Object(object), Some(name)) if let Some(own) = object.get(name) => {
                or_absent(own.ty, own.is_optional)
            }
            (Type::Object(object), _) => vec![object.rest?],
            (Type::Tuple(elements), Some("length"))
                if elements.iter().all(|element| element.count == Count::One) =>
            {
                vec![self.literal(elements.len())]
            }
            (Type::Tuple(_) | Type::Array(_) | Type::String, Some("length")) => {
                vec![TypeId::NUMBER]
            }
            (Type::Tuple(elements), Some(position)) => {
                let element = elements
                    .get(position.parse::<usize>().ok()?)
                    .or(elements.last().filter(|last| last.count == Count::Many))?;
                or_absent(element.ty, element.count == Count::Optional)
            }
            (Type::Tuple(elements), None) => elements.iter().map(|element| element.ty).collect(),
            (Type::Array(item), _) => vec![*item],
            _ => return None,
        })
    }

    pub(super) fn mapped(&mut self, mapped: &'a TSMappedType<'a>, env: &Env<'a>) -> Result<TypeId> {
        let Some(parameter) =
            keyof_operand(&mapped.constraint).and_then(bare_name).and_then(|name| env.get(name))
        else {
            return self.mapped_object(mapped, env);
        };
        // A mapped type over the keys of a type parameter distributes over its members, and keeps
        // lists and primitives.
        let mut results = Vec::new();
        for member in self.members(parameter.ty)? {
            let env = env.with(parameter.name, member);
            results.push(match self.shape(member)? {
                Type::Object(_) | Type::Any | Type::Unknown => self.mapped_object(mapped, &env)?,
                Type::Array(_) if mapped.name_type.is_none() => {
                    let item = self.mapped_value(mapped, TypeId::NUMBER, &env);
                    self.intern(Type::Array(item))
                }
                Type::Tuple(mut elements) if mapped.name_type.is_none() => {
                    for (position, Element { ty, count }) in elements.iter_mut().enumerate() {
                        let key = self.literal(position);
                        *ty = self.mapped_value(mapped, key, &env);
                        if *count != Count::Many {
                            *count = if is_optional(mapped, *count == Count::Optional) {
                                Count::Optional
                            } else {
                                Count::One
                            };
                        }
                    }
                    self.tuple_of(elements)
                }
                _ => member,
            });
        }
        self.share_keys(&mut results)?;
        Ok(self.union(results))
    }

    /// Lets each object among `members` have the keys of the others. `tsc` allows those in any
    /// union, and ts-json-schema-generator in a mapped one.
    fn share_keys(&mut self, members: &mut [TypeId]) -> Result<()> {
        let object = |checker: &Self, id| match checker.get(id) {
            Type::Object(object) => Some(object.clone()),
            _ => None,
        };
        let objects: Vec<_> = members.iter().filter_map(|&id| object(self, id)).collect();
        let all: Vec<_> = objects.iter().flat_map(|object| object.properties.clone()).collect();
        for member in members.iter_mut().filter(|_| objects.len() > 1) {
            let Some(mut own) = object(self, *member) else { continue };
            self.spend(all.len() / 4)?;
            own.siblings =
                all.iter().filter(|other| own.get(&other.key).is_none()).cloned().collect();
            *member = self.intern(Type::Object(own));
        }
        Ok(())
    }

    fn mapped_object(&mut self, mapped: &'a TSMappedType<'a>, env: &Env<'a>) -> Result<TypeId> {
        let keys = self.evaluate(&mapped.constraint, env)?;
        let optional = self.optional_keys(mapped, env)?;
        let (mut properties, mut rest) = (IndexMap::<String, Property>::new(), Vec::new());
        for key in self.members(keys)? {
            let ty = self.mapped_value(mapped, key, env);
            let was_optional = matches!(self.shape(key)?, Type::Literal(name) if optional.contains(&text_of(&name)));
            let names = mapped.name_type.as_ref().map_or(Ok(key), |name| {
                self.evaluate(name, &env.with(mapped.key.name.as_str(), key))
            })?;
            for name in self.members(names)? {
                match self.shape(name)? {
                    Type::Literal(name) => {
                        let ty = self.union(
                            properties
                                .get(&text_of(&name))
                                .map(|earlier| earlier.ty)
                                .into_iter()
                                .chain([ty]),
                        );
                        properties.insert(
                            text_of(&name),
                            Property {
                                key: text_of(&name),
                                ty,
                                is_optional: is_optional(mapped, was_optional),
                            },
                        );
                    }
                    Type::String | Type::Number | Type::Any | Type::Template(..) => rest.push(ty),
                    Type::Symbol => {}
                    _ => {
                        return Err(self
                            .error(
                                self.place(mapped.constraint.span(), env),
                                "a key must be a string or a number",
                            )
                            .unsupported());
                    }
                }
            }
        }
        let rest = (!rest.is_empty()).then(|| self.union(rest));
        let (properties, is_numeric) = (properties.into_values().collect(), keys == TypeId::NUMBER);
        Ok(self.intern(Type::Object(Object { properties, rest, is_numeric, siblings: Vec::new() })))
    }

    /// Returns the optional keys of the type whose keys `mapped` goes over.
    fn optional_keys(
        &mut self,
        mapped: &'a TSMappedType<'a>,
        env: &Env<'a>,
    ) -> Result<std::collections::HashSet<String>> {
        let by_constraint =
            bare_name(&mapped.constraint).and_then(|name| env.get(env.get(name)?.keys_of?));
        let source = match keyof_operand(&mapped.constraint) {
            Some(operand) => self.evaluate(operand, env)?,
            None => by_constraint.map_or(TypeId::NEVER, |source| source.ty),
        };
        let mut keys = std::collections::HashSet::new();
        for member in self.members(source)? {
            if let Type::Object(object) = self.shape(member)? {
                keys.extend(
                    object
                        .properties
                        .into_iter()
                        .filter(|property| property.is_optional)
                        .map(|property| property.key),
                );
            }
        }
        Ok(keys)
    }

    fn mapped_value(&mut self, mapped: &'a TSMappedType<'a>, key: TypeId, env: &Env<'a>) -> TypeId {
        let Some(value) = &mapped.type_annotation else { return TypeId::ANY };
        let ty = self.defer(Syntax::Type(value), &env.with(mapped.key.name.as_str(), key));
        if mapped.optional == Some(Modifier::Minus) { self.intern(Type::Defined(ty)) } else { ty }
    }

    /// Returns `id` without `undefined`, and whether it had that.
    pub(super) fn defined(&mut self, id: TypeId) -> Result<(TypeId, bool)> {
        let id = self.forced(id)?;
        if let Type::Documented(inner, docs) = self.get(id).clone() {
            let (inner, had) = self.defined(inner).or_else(|error| {
                if docs.has_type() { Ok((TypeId::UNKNOWN, false)) } else { Err(error) }
            })?;
            return Ok((
                if inner == TypeId::NEVER { inner } else { self.documented(inner, docs) },
                had,
            ));
        }
        let parts = match self.get(id) {
            Type::Undefined => return Ok((TypeId::NEVER, true)),
            Type::Union(parts) => parts.clone(),
            _ => self.expand(id)?.into_iter().collect(),
        };
        let (mut kept, mut had) = (Vec::new(), false);
        for part in parts {
            let (part, own) = self.nested(self.here, |checker| checker.defined(part))?;
            kept.push(part);
            had |= own;
        }
        Ok((if had { self.union(kept) } else { id }, had))
    }
}

fn is_optional(mapped: &TSMappedType<'_>, was_optional: bool) -> bool {
    mapped.optional.map_or(was_optional, |modifier| modifier != Modifier::Minus)
}
