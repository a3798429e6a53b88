//! Mapped types.

use std::collections::HashMap;

use indexmap::IndexMap;
use oxc_ast::ast::{TSMappedType, TSMappedTypeModifierOperator as Modifier};
use oxc_span::GetSpan;

use super::checker::{Checker, Syntax};
use super::depth_guard;
use super::error::Result;
use super::references::{bare_name, keyof_operand};
use super::types::{
    Binding, Count, Env, IndexSignature, KeySource, List, Object, Origin, Property, Refinement,
    Role, Type, TypeId,
};

impl<'a> Checker<'a> {
    pub(super) fn mapped(&mut self, mapped: &'a TSMappedType<'a>, env: &Env<'a>) -> Result<TypeId> {
        let Some(parameter) =
            keyof_operand(&mapped.constraint).and_then(bare_name).and_then(|name| env.get(name))
        else {
            return self.mapped_object(mapped, env);
        };
        // A mapped type over the keys of a type parameter distributes over its members.
        let mut results = Vec::new();
        for member in self.reduced_members(parameter.ty)? {
            results.push(self.mapped_member(mapped, member, &env.with(parameter.name, member))?);
        }
        self.share_keys(&mut results)?;
        results.extend(self.map_hidden(parameter.ty, |checker, member| {
            checker.mapped(mapped, &env.with(parameter.name, member))
        })?);
        Ok(self.union(results))
    }

    /// Maps one member of a union. A list stays a list, and a primitive stays as it is.
    fn mapped_member(
        &mut self,
        mapped: &'a TSMappedType<'a>,
        member: TypeId,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        let shape = self.exact_shape(member)?;
        let json = match (self.list(member)?, self.shape(member)?) {
            (Some(list), _) if mapped.name_type.is_none() => self.mapped_list(mapped, list, env),
            (_, Type::Object(object)) if is_only_function(&object) => {
                return Ok(
                    self.object(Object { origin: Origin::MappedFunction, ..Object::default() })
                );
            }
            (Some(_), _)
            | (
                _,
                Type::Object(_)
                | Type::Any
                | Type::Unknown
                | Type::Infer(_)
                | Type::OpenCondition(_),
            ) => {
                return self.mapped_object(mapped, env);
            }
            _ => member,
        };
        // The compiler maps the methods of these, which leaves their JSON as it is.
        let refinement = Refinement::MappedKeys(self.place(mapped.span, env));
        let is_mapped = match shape {
            Type::Refined(_, earlier @ Refinement::MappedKeys(_)) => earlier != refinement,
            _ => matches!(
                shape,
                Type::Standard(..)
                    | Type::Refined(_, Refinement::Brand(_) | Refinement::ReadonlyMembers)
            ),
        };
        Ok(if is_mapped { self.refined(json, refinement) } else { json })
    }

    fn mapped_list(
        &mut self,
        mapped: &'a TSMappedType<'a>,
        mut list: List,
        env: &Env<'a>,
    ) -> TypeId {
        let parameter = keyof_operand(&mapped.constraint).and_then(bare_name).unwrap_or_default();
        let mut is_past_rest = false;
        for (position, element) in list.elements.iter_mut().enumerate() {
            is_past_rest |= element.is_rest();
            let was_optional = element.count == Count::Optional;
            let is_optional = modified(mapped.optional, was_optional);
            if is_past_rest {
                // An element without a fixed position is mapped as an array of its own.
                let array = self.intern(Type::Array(element.ty));
                let ty =
                    self.mapped_value(mapped, TypeId::NUMBER, true, &env.with(parameter, array));
                element.ty = self.or_undefined(ty, is_optional);
            } else {
                let key = self.literal(&*position.to_string());
                element.ty = self.mapped_value(mapped, key, was_optional, env);
            }
            if !element.is_rest() {
                element.count = if is_optional { Count::Optional } else { Count::One };
            }
        }
        self.list_type(List { is_readonly: modified(mapped.readonly, list.is_readonly), ..list })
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
            let Some(own) = object(self, *member) else { continue };
            self.spend(all.len() / 4)?;
            let siblings =
                all.iter().filter(|other| own.get(other.key).is_none()).copied().collect();
            *member = self.object(Object { siblings, ..Object::clone(&own) });
        }
        Ok(())
    }

    fn mapped_object(&mut self, mapped: &'a TSMappedType<'a>, env: &Env<'a>) -> Result<TypeId> {
        let source = self.mapped_source(mapped, env)?;
        let is_over_source = keyof_operand(&mapped.constraint).is_some();
        let keys = match self.exact_shape(source)? {
            Type::Object(object) if is_over_source => {
                let public = object.properties.iter().filter(|own| own.is_public());
                public
                    .map(|own| own.written_key)
                    .chain(object.indexes.iter().map(|index| index.key))
                    .collect()
            }
            Type::Any if is_over_source => vec![TypeId::STRING],
            _ => {
                let keys = self.evaluate(&mapped.constraint, env)?;
                self.reduced_members(keys)?
            }
        };
        let originals = self.properties_by_key(source)?;
        let (mut properties, mut indexes) = (IndexMap::<_, Property>::new(), IndexMap::new());
        for key in keys {
            let original = self.property_key(key)?.and_then(|key| originals.get(&key));
            let ty =
                self.mapped_value(mapped, key, original.is_some_and(|own| own.is_optional), env);
            let names = mapped.name_type.as_ref().map_or(Ok(key), |name| {
                let env = self.with_key(mapped, key, env);
                self.evaluate(name, &env)
            })?;
            for name in self.members(names)? {
                if let Some(key) = self.property_key(name)? {
                    let ty = self.union(
                        properties.get(&key).map(|earlier| earlier.ty).into_iter().chain([ty]),
                    );
                    let property = Property { written_key: name, ..Property::new(key, ty) };
                    properties.insert(key, with_modifiers(property, original, mapped));
                    continue;
                }
                let key = self.index_key(name, mapped, env)?;
                let ty = self.or_undefined(ty, modified(mapped.optional, false));
                let earlier = indexes.get(&key).map(|earlier: &IndexSignature| earlier.ty);
                let ty = self.union(earlier.into_iter().chain([ty]));
                let implies_number = is_over_source && key == TypeId::STRING;
                indexes.insert(key, IndexSignature { key, ty, implies_number });
            }
        }
        let (properties, indexes) =
            (properties.into_values().collect(), indexes.into_values().collect());
        let object = Object { properties, indexes, ..Object::default() };
        self.folded(
            object,
            self.place(mapped.span, env),
            if is_over_source { source } else { TypeId::NEVER },
        )
    }

    /// Returns the keys of the index signature that a mapped type has for `name`.
    fn index_key(
        &mut self,
        name: TypeId,
        mapped: &'a TSMappedType<'a>,
        env: &Env<'a>,
    ) -> Result<TypeId> {
        match self.shape(name)? {
            Type::Any => Ok(TypeId::STRING),
            Type::String | Type::Number | Type::Symbol | Type::Template(..) => {
                match self.exact_shape(name)? {
                    Type::Refined(_, Refinement::Subtype(_)) => self.exact(name),
                    _ => self.resolve(name),
                }
            }
            _ => Err(self
                .error(
                    self.place(mapped.constraint.span(), env),
                    "a key must be a string or a number",
                )
                .unsupported()),
        }
    }

    /// Returns the type whose modifiers the properties keep, or `never`.
    fn mapped_source(&mut self, mapped: &'a TSMappedType<'a>, env: &Env<'a>) -> Result<TypeId> {
        let text = self.source_text(mapped.span, env);
        let is_filled_in = |source: &KeySource<'_>| {
            source.parameter.is_none_or(|name| depth_guard::tokens(text).any(|token| token == name))
        };
        let by_constraint = bare_name(&mapped.constraint)
            .and_then(|name| env.get(name)?.keys_of)
            .filter(is_filled_in);
        match keyof_operand(&mapped.constraint) {
            Some(operand) => self.evaluate(operand, env),
            None => Ok(by_constraint.map_or(TypeId::NEVER, |source| source.ty)),
        }
    }

    /// Returns the properties of `source`. One is optional if it is in any member of a union.
    fn properties_by_key(&mut self, source: TypeId) -> Result<HashMap<TypeId, Property>> {
        let mut all = HashMap::new();
        for member in self.members(source)? {
            let Type::Object(object) = self.shape(member)? else { continue };
            self.spend(object.properties.len() / 16)?;
            for &property in &object.properties {
                all.entry(property.key).or_insert(property).is_optional |= property.is_optional;
            }
        }
        Ok(all)
    }

    fn with_key(&mut self, mapped: &'a TSMappedType<'a>, key: TypeId, env: &Env<'a>) -> Env<'a> {
        let keys_of = keyof_operand(&mapped.constraint).map(|operand| KeySource {
            ty: self.defer(Syntax::Type(operand), env),
            parameter: bare_name(operand).filter(|name| env.get(name).is_some()),
        });
        env.with_binding(Binding { name: mapped.key.name.as_str(), ty: key, keys_of })
    }

    fn mapped_value(
        &mut self,
        mapped: &'a TSMappedType<'a>,
        key: TypeId,
        was_optional: bool,
        env: &Env<'a>,
    ) -> TypeId {
        let Some(value) = &mapped.type_annotation else { return TypeId::ANY };
        let env = self.with_key(mapped, key, env);
        let ty = self.defer(Syntax::Type(value), &env);
        if was_optional && mapped.optional == Some(Modifier::Minus) {
            self.intern(Type::Defined(ty))
        } else {
            ty
        }
    }
}

/// Returns `property` with the modifiers of the one that it was mapped from, as `mapped` changes them.
fn with_modifiers(
    property: Property,
    original: Option<&Property>,
    mapped: &TSMappedType<'_>,
) -> Property {
    let original = original.unwrap_or(&property);
    Property {
        is_optional: modified(mapped.optional, original.is_optional),
        is_readonly: modified(mapped.readonly, original.is_readonly),
        // A method may have been mapped to data.
        role: if original.role == Role::Method { Role::Transient } else { original.role },
        ..property
    }
}

fn modified(modifier: Option<Modifier>, was_set: bool) -> bool {
    modifier.map_or(was_set, |modifier| modifier != Modifier::Minus)
}

fn is_only_function(object: &Object) -> bool {
    object.origin == Origin::MappedFunction
        || (!object.signatures.is_empty()
            && object.properties.is_empty()
            && object.indexes.is_empty())
}
