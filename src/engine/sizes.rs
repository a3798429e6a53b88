//! [`Sizes`]: the range that the values of a column lie in.

use bigdecimal::BigDecimal;

/// A range of sizes. The size of a text is its length, that of a number is the number itself, and
/// that of a boolean is 0 or 1. An array has the sizes of its elements.
///
/// For a float, each end stands for the float that is nearest to it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sizes {
    pub min: Option<BigDecimal>,
    pub max: Option<BigDecimal>,
    /// Whether NaN is among them, which PostgreSQL sorts above all numbers.
    pub has_nan: bool,
}

impl Sizes {
    pub(crate) const ANY: Self = Self { min: None, max: None, has_nan: true };

    pub(crate) fn between(min: impl Into<BigDecimal>, max: impl Into<BigDecimal>) -> Self {
        Self { min: Some(min.into()), max: Some(max.into()), has_nan: false }
    }

    pub(crate) fn at_least(min: impl Into<BigDecimal>) -> Self {
        Self { min: Some(min.into()), ..Self::ANY }
    }

    pub(crate) fn at_most(max: impl Into<BigDecimal>) -> Self {
        Self { min: None, max: Some(max.into()), has_nan: false }
    }

    pub(crate) fn contains(&self, other: &Self) -> bool {
        let holds = |own: &Option<_>, other: &Option<_>, is_within: fn(&_, &_) -> bool| {
            own.as_ref().is_none_or(|own| other.as_ref().is_some_and(|other| is_within(other, own)))
        };
        holds(&self.min, &other.min, BigDecimal::ge)
            && holds(&self.max, &other.max, BigDecimal::le)
            && (self.has_nan || !other.has_nan)
    }

    /// Returns the sizes that both have, or `None` if there are none.
    pub(crate) fn intersection(self, other: Self) -> Option<Self> {
        let min = self.min.max(other.min);
        let max = self.max.into_iter().chain(other.max).min();
        let has_nan = self.has_nan && other.has_nan;
        let are_crossed = min.as_ref().zip(max.as_ref()).is_some_and(|(min, max)| min > max);
        (has_nan || !are_crossed).then_some(Self { min, max, has_nan })
    }

    /// Applies `map`, which must keep the order of numbers, to both ends. `None` opens an end.
    pub(crate) fn map(self, map: impl Fn(BigDecimal) -> Option<BigDecimal>) -> Self {
        Self { min: self.min.and_then(&map), max: self.max.and_then(&map), ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::Sizes;

    #[test]
    fn nan_meets_every_minimum_and_no_maximum() {
        let digits = Sizes { has_nan: true, ..Sizes::between(-9, 9) };
        assert!(Sizes::at_least(-9).contains(&digits) && !Sizes::at_most(9).contains(&digits));
        assert_eq!(digits.clone().intersection(Sizes::at_most(5)), Some(Sizes::between(-9, 5)));
        assert!(digits.intersection(Sizes::at_least(10)).is_some());
        assert_eq!(Sizes::between(0, 9).intersection(Sizes::at_least(10)), None);
    }
}
