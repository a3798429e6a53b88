//! [`Number`]: the value of a numeric scalar.

/// A number. Only TOML has any that are not finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// An integer that fits 64 bits with a sign.
    Integer(i64),
    /// An integer above `i64::MAX`.
    Large(u64),
    /// An integer beyond 64 bits, rounded. Its node has the exact digits.
    Huge(f64),
    /// A number that is written with a point or an exponent.
    Float(f64),
}

impl Number {
    /// Returns the number if it is whole and fits, however it is written.
    #[inline]
    pub fn as_i64(self) -> Option<i64> {
        match self {
            Self::Integer(integer) => Some(integer),
            #[expect(clippy::cast_possible_truncation, reason = "it is whole and in range")]
            Self::Float(float) if float.fract() == 0.0 && float.abs() < 2f64.powi(63) => {
                Some(float as i64)
            }
            Self::Float(_) | Self::Large(_) | Self::Huge(_) => None,
        }
    }

    /// Returns the nearest float.
    #[inline]
    #[expect(clippy::cast_precision_loss, reason = "the nearest float is what JSON readers take")]
    pub fn as_f64(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Large(large) => large as f64,
            Self::Huge(float) | Self::Float(float) => float,
        }
    }

    /// Returns the nearest number that `serde_json` has. For NaN, that is the largest.
    pub fn to_json(self) -> serde_json::Number {
        match self {
            Self::Integer(integer) => integer.into(),
            Self::Large(large) => large.into(),
            Self::Huge(float) | Self::Float(float) => {
                #[expect(clippy::manual_clamp, reason = "`clamp` would keep NaN")]
                let finite = float.min(f64::MAX).max(f64::MIN);
                serde_json::Number::from_f64(finite).unwrap_or_else(|| 0.into())
            }
        }
    }

    /// Converts `number`. Returns `None` if it is beyond the range of a float.
    pub(crate) fn from_json(number: &serde_json::Number) -> Option<Self> {
        let whole = number.as_i64().map(Self::Integer).or_else(|| number.as_u64().map(Self::Large));
        whole.or_else(|| number.as_f64().map(Self::Float))
    }
}
