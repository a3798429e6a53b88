//! `keyof`, and what a type has under a key.

use super::checker::{Checker, SourcePosition};
use super::error::Result;
use super::standard_types::Standard;
use super::types::{
    Count, Element, Property, Refinement, Role, Type, TypeId, fixed_length, min_length,
};

/// What a type has under one key.
pub(super) enum Member {
    Declared(Property),
    /// A member of a standard interface, of which only the name is known.
    Standard,
    /// A method of a standard interface, whose signature is not known.
    Method,
    Absent,
}

impl Member {
    pub(super) fn is_present(&self) -> bool {
        !matches!(self, Self::Absent)
    }
}

impl Checker<'_> {
    /// Returns `keyof id`. The keys of a union are those that all its members have.
    pub(super) fn keys(&mut self, id: TypeId) -> Result<TypeId> {
        let mut common = None;
        for member in self.reduced_members(id)? {
            let own = self.own_keys(member)?;
            let own = self.union(own);
            common = Some(common.map_or(Ok(own), |common| self.intersection(common, own))?);
        }
        common.map_or_else(|| self.keys(TypeId::ANY), Ok)
    }

    fn own_keys(&mut self, id: TypeId) -> Result<Vec<TypeId>> {
        let mut keys = match self.exact_shape(id)? {
            Type::Any => return Ok(vec![TypeId::STRING, TypeId::NUMBER, TypeId::SYMBOL]),
            Type::Object(object) => {
                let mut keys = Vec::new();
                for own in object.properties.iter().filter(|own| own.is_public()) {
                    let key = own.written_key;
                    keys.push(if own.role == Role::Hidden {
                        self.hidden(Ok(key), key)?
                    } else {
                        key
                    });
                }
                keys.extend(object.indexes.iter().map(|index| index.key));
                let has_numbers = object.indexes.iter().any(|index| index.implies_number);
                keys.extend(has_numbers.then_some(TypeId::NUMBER));
                return Ok(keys);
            }
            Type::Refined(inner, Refinement::Brand(brand)) => {
                return Ok([self.own_keys(inner)?, self.own_keys(brand)?].concat());
            }
            Type::Infer(_)
            | Type::OpenCondition(_)
            | Type::Refined(
                _,
                Refinement::Approximate(_) | Refinement::BigInt | Refinement::MappedKeys(_),
            )
            | Type::Standard(Standard::GlobalThis, ..) => {
                return Err(self.error(self.here, "cannot tell the keys of this type").undecided());
            }
            _ => Vec::new(),
        };
        if let Some(interface) = self.apparent_interface(id)? {
            let is_indexed =
                matches!(interface, Standard::Array | Standard::ReadonlyArray | Standard::String);
            keys.extend(is_indexed.then_some(TypeId::NUMBER));
            keys.extend(self.standard_keys(interface));
        }
        let elements = self.list(id)?.map(|list| list.elements).unwrap_or_default();
        let positions = 0..fixed_length(&elements);
        keys.extend(positions.map(|position| self.literal(&*position.to_string())));
        Ok(keys)
    }

    /// Returns the key of the property that `ty` names, if it is a literal or a unique symbol.
    pub(super) fn property_key(&mut self, ty: TypeId) -> Result<Option<TypeId>> {
        let ty = self.resolve(ty)?;
        Ok(match self.name_of(ty) {
            Some(name) => Some(self.literal(&*name)),
            None => matches!(self.get(ty), Type::UniqueSymbol(..)).then_some(ty),
        })
    }

    /// Returns the property `key` of `ty`, which is no union.
    pub(super) fn member_of(&mut self, ty: TypeId, key: TypeId) -> Result<Member> {
        match self.exact_shape(ty)? {
            Type::Object(object) if let Some(&own) = object.get(key) => {
                return Ok(Member::Declared(own));
            }
            Type::Refined(inner, Refinement::Brand(brand)) => {
                return match self.member_of(brand, key)? {
                    Member::Absent => self.member_of(inner, key),
                    found => Ok(found),
                };
            }
            Type::Refined(inner, Refinement::MappedKeys(_)) => {
                let is_present = self.member_of(inner, key)?.is_present();
                return Ok(if is_present { Member::Standard } else { Member::Absent });
            }
            Type::Standard(Standard::GlobalThis, ..) => return self.global_member(key),
            _ => {}
        }
        let name = self.name_of(key).unwrap_or_default();
        let declared = |ty| Ok(Member::Declared(Property::new(key, ty)));
        if let Some(list) = self.list(ty)? {
            let fixed = fixed_length(&list.elements);
            if let Some(position) = name.parse().ok().filter(|&position: &usize| position < fixed) {
                let element = list.elements[position];
                let is_optional = element.count == Count::Optional;
                return Ok(Member::Declared(Property {
                    is_optional,
                    ..Property::new(key, element.ty)
                }));
            } else if name == "length" && fixed == list.elements.len() {
                let least = min_length(&list.elements);
                let lengths: Vec<_> = (least..=fixed).map(|length| self.literal(length)).collect();
                return declared(self.union(lengths));
            }
        }
        let interface = self.apparent_interface(ty)?;
        let mut interfaces = interface.into_iter().chain([Standard::Object]);
        let has_member = interfaces.any(|own| self.standard_keys(own).contains(&key));
        match (&*name, interface) {
            _ if !has_member => Ok(Member::Absent),
            ("length", _) | ("size", Some(Standard::Map | Standard::Set)) => {
                declared(TypeId::NUMBER)
            }
            ("name", Some(Standard::Function)) => declared(TypeId::STRING),
            _ if interface.unwrap_or(Standard::Object).has_method(&name) => Ok(Member::Method),
            _ => Ok(Member::Standard),
        }
    }

    /// Returns the type that the index signatures of `ty`, which is no union, give to `key`.
    pub(super) fn index_type(&mut self, ty: TypeId, key: TypeId) -> Result<Option<TypeId>> {
        if let Type::Refined(inner, Refinement::Brand(brand)) = self.exact_shape(ty)? {
            return Ok(self.index_type(inner, key)?.or(self.index_type(brand, key)?));
        }
        let indexes: Vec<_> = match (self.shape(ty)?, self.list(ty)?) {
            (Type::Object(object), _) => {
                object.indexes.iter().map(|index| (index.key, index.ty)).collect()
            }
            (_, Some(list)) => vec![(TypeId::NUMBER, self.item_type(&list.elements))],
            _ if self.apparent_interface(ty)? == Some(Standard::String) => {
                vec![(TypeId::NUMBER, TypeId::STRING)]
            }
            _ => Vec::new(),
        };
        let mut found = None;
        for (own, value) in indexes {
            // The signature for strings counts only if no other does.
            if (found.is_none() || own != TypeId::STRING) && self.is_index_for(own, key)? {
                found = Some(value);
            }
        }
        Ok(found)
    }

    /// Returns whether an index signature for the keys `index` applies to `key`.
    pub(super) fn is_index_for(&mut self, index: TypeId, key: TypeId) -> Result<bool> {
        let key = self.resolve(key)?;
        let primitive = self.primitive_of(key).unwrap_or(key);
        let is_numeric =
            |name: String| name.parse::<f64>().is_ok_and(|number| number.to_string() == name);
        match index {
            TypeId::STRING => {
                Ok(matches!(primitive, TypeId::STRING | TypeId::NUMBER | TypeId::ANY))
            }
            TypeId::NUMBER => {
                Ok(primitive == TypeId::NUMBER || self.name_of(key).is_some_and(is_numeric))
            }
            _ => self.is_assignable(key, index),
        }
    }

    /// Returns `object[keys]`.
    pub(super) fn indexed(
        &mut self,
        object: TypeId,
        keys: TypeId,
        place: SourcePosition,
    ) -> Result<TypeId> {
        let (mut found, keys) = (Vec::new(), self.members(keys)?);
        for member in self.reduced_members(object)? {
            for &key in &keys {
                self.spend(1)?;
                let Some(ty) = self.value_at(member, key)? else {
                    let key = self.resolve(key)?;
                    let key = self
                        .name_of(key)
                        .map_or("of that type".to_owned(), |name| format!("`{name}`"));
                    return Err(self
                        .error(place, format!("the type has no key {key}"))
                        .unsupported());
                };
                found.push(ty);
            }
        }
        Ok(self.union(found))
    }

    /// Returns `object[key]`, where neither is a union.
    pub(super) fn value_at(&mut self, object: TypeId, key: TypeId) -> Result<Option<TypeId>> {
        match self.exact(object)? {
            TypeId::ANY => return Ok(Some(TypeId::ANY)),
            // `undefined` is skipped, so that `Of["a"]["b"]` reaches through an optional property.
            TypeId::UNDEFINED => return Ok(Some(TypeId::NEVER)),
            _ => {}
        }
        let member = match self.property_key(key)? {
            Some(key) => self.member_of(object, key)?,
            None => Member::Absent,
        };
        Ok(match member {
            Member::Declared(own) => {
                let ty = self.forced(own.ty)?;
                Some(self.or_undefined(ty, own.is_optional))
            }
            Member::Standard | Member::Method | Member::Absent
                if let Some(ty) = self.rest_at(object, key)? =>
            {
                Some(self.forced(ty)?)
            }
            Member::Standard | Member::Method => {
                return Err(self
                    .error(self.here, "cannot tell the type of a standard member")
                    .undecided());
            }
            Member::Absent => None,
        })
    }

    /// Returns the type under a key that is no property. A position in a tuple is past its fixed part.
    fn rest_at(&mut self, object: TypeId, key: TypeId) -> Result<Option<TypeId>> {
        let is_position =
            self.property_key(key)?.is_some() && self.is_index_for(TypeId::NUMBER, key)?;
        let Some(list) = self.list(object)?.filter(|_| is_position) else {
            return self.index_type(object, key);
        };
        let rest = list.elements.iter().position(Element::is_rest);
        Ok(Some(rest.map_or(TypeId::UNDEFINED, |start| self.item_type(&list.elements[start..]))))
    }
}
