//! [`DataType`]: the whole type of a column, such as `varchar(40)[]`.

use std::fmt;

use bigdecimal::BigDecimal;
use bigdecimal::num_bigint::BigInt;
use spec_document::Node;

use super::column_type::{ColumnType, Family, ModifierKind, ValueKind};
use super::index_method::IndexMethod;
use super::literal::Literal;
use super::number;
use super::sizes::Sizes;

/// The digits in the fraction of a second, for a type without a `precision`.
pub(crate) const MAX_SECONDS_PRECISION: u8 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct DataType<'d> {
    pub base: ColumnType,
    pub modifier: Option<Modifier>,
    pub is_array: bool,
    /// The name of the enum, for that base type alone.
    pub enum_name: Option<&'d str>,
}

/// What narrows a type. It displays as SQL writes it after the type's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Modifier {
    Length(u32),
    Digits { precision: u16, scale: i16 },
    Seconds(u8),
}

/// The values of the keys of a column that complete its `type`.
#[derive(Clone, Copy, Default)]
pub(crate) struct TypeFields<'d> {
    pub enum_name: Option<Node<'d>>,
    pub length: Option<Node<'d>>,
    pub precision: Option<Node<'d>>,
    pub scale: Option<Node<'d>>,
    pub array: Option<Node<'d>>,
}

impl<'d> TypeFields<'d> {
    pub(crate) fn nodes(&self) -> impl Iterator<Item = Node<'d>> {
        [self.enum_name, self.length, self.precision, self.scale, self.array].into_iter().flatten()
    }
}

impl<'d> DataType<'d> {
    pub(crate) const fn of(base: ColumnType) -> Self {
        Self { base, modifier: None, is_array: false, enum_name: None }
    }

    /// Returns `None` if the type lacks one of `fields`, or if it has no place for one or its value.
    pub(crate) fn read(base: ColumnType, fields: &TypeFields<'d>) -> Option<Self> {
        fn integer<T: TryFrom<i64>>(node: Node<'_>) -> Option<T> {
            node.as_i64()?.try_into().ok()
        }
        let TypeFields { enum_name, length, precision, scale, array } = *fields;
        let modifier = match (base.properties().modifier, length, precision, scale) {
            (Some(ModifierKind::Length { default }), None, None, None) => {
                default.map(Modifier::Length)
            }
            (_, None, None, None) => None,
            (Some(ModifierKind::Length { .. }), Some(length), None, None) => {
                Some(Modifier::Length(integer(length)?))
            }
            (Some(ModifierKind::Digits), None, Some(precision), _) => Some(Modifier::Digits {
                precision: integer(precision)?,
                scale: scale.map_or(Some(0), integer)?,
            }),
            (Some(ModifierKind::Seconds), None, Some(precision), None) => {
                Some(Modifier::Seconds(integer(precision)?))
            }
            _ => return None,
        };
        let enum_name = match (base.family(), enum_name) {
            (Family::Enum, name) => Some(name?.as_str()?),
            (_, None) => None,
            (_, Some(_)) => return None,
        };
        let is_array = array.map_or(Some(false), Node::as_bool)?;
        Some(Self { base, modifier, is_array, enum_name })
    }

    /// Returns the type of the stored values, which has no sequence.
    pub(crate) fn storage(self) -> Self {
        Self { base: self.base.storage(), ..self }
    }

    /// Returns the type of an array's elements. Any other type is its own.
    pub(crate) fn element(self) -> Self {
        Self { is_array: false, ..self }
    }

    pub(crate) fn without_modifier(self) -> Self {
        Self { modifier: None, ..self }
    }

    pub(crate) fn max_length(self) -> Option<u32> {
        if let Some(Modifier::Length(length)) = self.modifier { Some(length) } else { None }
    }

    /// Returns the number of digits after the point to which a number is rounded, if it is.
    pub(crate) fn scale(self) -> Option<i16> {
        match self.modifier {
            Some(Modifier::Digits { scale, .. }) => Some(scale),
            _ => (self.base.family() == Family::Integer).then_some(0),
        }
    }

    /// Returns the digits in the fraction of a second, for a type that has seconds.
    pub(crate) fn seconds_precision(self) -> Option<u8> {
        match self.modifier {
            Some(Modifier::Seconds(digits)) => Some(digits),
            _ => (self.base.properties().modifier == Some(ModifierKind::Seconds))
                .then_some(MAX_SECONDS_PRECISION),
        }
    }

    /// Returns whether its values can be compared, as a key and a condition need.
    pub(crate) fn is_comparable(self) -> bool {
        IndexMethod::Btree.has_default_class(self)
    }

    /// Returns whether a foreign key of this type can refer to a key of the type `target`.
    pub(crate) fn can_reference(self, target: Self) -> bool {
        if self.is_array || target.is_array {
            return self.without_modifier() == target.without_modifier();
        }
        self.base.can_reference(target.base) && self.enum_name == target.enum_name
    }

    /// Returns whether a value of this type equals one of `other` only if they are the same value,
    /// under every setting.
    pub(crate) fn compares_exactly_with(self, other: Self) -> bool {
        let families = [self.base.family(), other.base.family()];
        let is_exact = |family| matches!(family, Family::Integer | Family::Numeric);
        self.is_array == other.is_array
            && (families[0] == families[1] || families.into_iter().all(is_exact))
    }

    /// Returns whether equal values have equal texts. 1.0 equals 1.00, and `1 day` equals `24 hours`.
    pub(crate) fn has_canonical_text(self) -> bool {
        !matches!(
            self.base.family(),
            Family::Numeric | Family::Float | Family::Interval | Family::Json
        )
    }

    /// Returns whether two literals that are no lists spell one value, as `1 hour` and `60 minutes` do.
    pub(crate) fn are_one_value(self, one: &Literal<'_>, other: &Literal<'_>) -> bool {
        one == other
            || match (one, other, self.base.properties().values) {
                (Literal::Number(one), Literal::Number(other), ValueKind::Float(width)) => {
                    width.round(one) == width.round(other)
                }
                (Literal::Text(one), Literal::Text(other), ValueKind::Parsed(notation)) => {
                    let digits = self.seconds_precision().unwrap_or(MAX_SECONDS_PRECISION);
                    let datum = |text| Some((notation.parse)(text).ok()?.rounded(digits));
                    datum(one).is_some_and(|one| Some(one) == datum(other))
                }
                _ => false,
            }
    }

    /// Returns the sizes that its values can have.
    pub(crate) fn sizes(self) -> Sizes {
        match (self.base.properties().values, self.modifier) {
            (_, Some(Modifier::Length(length))) => Sizes::between(0, length),
            (_, Some(Modifier::Digits { precision, scale })) => {
                let nines = BigInt::from(10).pow(precision.into()) - 1u32;
                let largest = BigDecimal::new(nines, scale.into());
                Sizes { has_nan: true, ..Sizes::between(-&largest, largest) }
            }
            (ValueKind::Text, _) => Sizes::at_least(0),
            (ValueKind::Integer { max }, _) => Sizes::between(-max - 1, max),
            (ValueKind::Boolean, _) => Sizes::between(0, 1),
            _ => Sizes::ANY,
        }
    }

    /// Returns the [size](Sizes) that `literal` has once it is stored, if it has one.
    pub(crate) fn size_of(self, literal: &Literal<'_>) -> Option<BigDecimal> {
        match (literal, self.base.family()) {
            (Literal::Boolean(flag), _) => Some(u8::from(*flag).into()),
            (Literal::Number(own), _) => {
                Some(self.scale().map_or_else(|| own.clone(), |scale| number::round(own, scale)))
            }
            (Literal::Text(text), Family::PaddedText) => Some(length(text.trim_end_matches(' '))),
            (Literal::Text(text), Family::Text) => {
                // Spaces beyond the length are cut off.
                let kept = self.max_length().map(BigDecimal::from);
                kept.into_iter().chain([length(text)]).min()
            }
            _ => None,
        }
    }
}

fn length(text: &str) -> BigDecimal {
    BigDecimal::from(text.chars().count() as u64)
}

impl fmt::Display for DataType<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.base.name())?;
        self.enum_name.map_or(Ok(()), |name| write!(f, " {name}"))?;
        self.modifier.map_or(Ok(()), |modifier| modifier.fmt(f))?;
        f.write_str(if self.is_array { "[]" } else { "" })
    }
}

impl fmt::Display for Modifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Length(length) => write!(f, "({length})"),
            Self::Digits { precision, scale } => write!(f, "({precision},{scale})"),
            Self::Seconds(digits) => write!(f, "({digits})"),
        }
    }
}
