//! Comparisons with integers beyond 64 bits, which `jsonschema` would round.
//!
//! Its own feature for that would change `serde_json` for every crate in a user's build.

use std::cmp::Ordering;

use jsonschema::paths::Location;
use jsonschema::{Keyword, ValidationError};
use serde_json::{Map, Value};
use spec_document::{Node, Number};

use super::instance::{Instance, Tree};

#[expect(clippy::unnecessary_wraps, reason = "`jsonschema` asks for this signature")]
pub(super) fn compile<'a>(
    _: &'a Map<String, Value>,
    rules: &'a Value,
    _: Location,
) -> Result<Box<dyn for<'i> Keyword<'i, Tree>>, ValidationError<'a>> {
    Ok(Box::new(ExactComparison(rules.as_object().cloned().unwrap_or_default())))
}

struct ExactComparison(Map<String, Value>);

impl<'i> Keyword<'i, Tree> for ExactComparison {
    fn validate(&self, instance: Instance<'i>) -> Result<(), ValidationError<'i>> {
        if self.is_valid(instance) {
            Ok(())
        } else {
            Err(ValidationError::custom("the number is refused"))
        }
    }

    fn is_valid(&self, instance: Instance<'i>) -> bool {
        self.0.iter().all(|(name, rule)| holds(name, rule, instance.node))
    }
}

fn holds(name: &str, rule: &Value, value: Node<'_>) -> bool {
    let Some(limit) = rule.as_str() else {
        return rule
            .as_array()
            .is_some_and(|allowed| allowed.contains(&value.fingerprint().into()));
    };
    let Some(number) = value.as_number().map(Number::as_f64) else { return true };
    let digits = value.integer_digits();
    // A number with a fraction is as far from a huge limit as 0 is.
    let order = || {
        if number.is_infinite() {
            number.total_cmp(&0.0)
        } else {
            compare(digits.as_deref().unwrap_or("0"), limit)
        }
    };
    match name {
        "minimum" => order().is_ge(),
        "maximum" => order().is_le(),
        "exclusiveMinimum" => order().is_gt(),
        "exclusiveMaximum" => order().is_lt(),
        _ => digits
            .is_some_and(|digits| limit.parse().is_ok_and(|divisor| divides(divisor, &digits))),
    }
}

/// Compares two integers without leading zeros.
fn compare(left: &str, right: &str) -> Ordering {
    match (left.strip_prefix('-'), right.strip_prefix('-')) {
        (None, None) => (left.len(), left).cmp(&(right.len(), right)),
        (Some(left), Some(right)) => compare(right, left),
        (Some(_), None) => Ordering::Less,
        (None, Some(_)) => Ordering::Greater,
    }
}

fn divides(divisor: u128, digits: &str) -> bool {
    let digits = digits.chars().filter_map(|c| c.to_digit(10));
    digits.fold(0, |rest, digit| (rest * 10 + u128::from(digit)) % divisor.max(1)) == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_compare_by_sign_then_length_then_digits() {
        let ascending = ["-100", "-99", "-1", "0", "9", "10", "11"];
        for pair in ascending.windows(2) {
            assert_eq!(compare(pair[0], pair[1]), Ordering::Less, "{pair:?}");
        }
        assert!(divides(3, &"9".repeat(100)) && !divides(2, &"9".repeat(100)));
    }
}
