//! A sample number.

use spec_document::{Json, Node, Number};

use super::generator::{Context, Generator};
use crate::conjunction::{Conjunction, TypeSet};

impl Generator<'_> {
    pub(super) fn number(&mut self, conjunction: &Conjunction<'_>, context: Context<'_>) -> Json {
        let numbers =
            |keyword| conjunction.data(keyword).filter_map(Node::as_number).map(Number::as_f64);
        let least = numbers("minimum").chain(numbers("exclusiveMinimum")).fold(f64::MIN, f64::max);
        let max = numbers("maximum").chain(numbers("exclusiveMaximum")).fold(f64::MAX, f64::min);
        // A bound may have more digits than a float, and be the only value.
        let bounds: Vec<Node<'_>> =
            conjunction.data("minimum").chain(conjunction.data("maximum")).collect();
        if let Some(bound) = self.choices.pick(&bounds).filter(|_| context.attempt % 4 == 3) {
            return bound.into();
        }

        let is_whole = !conjunction.types.has(TypeSet::FRACTION);
        let step = match numbers("multipleOf").reduce(common_multiple) {
            Some(step) if is_whole => common_multiple(step, 1.0),
            Some(step) => step,
            None if is_whole => 1.0,
            None => 10f64.powf(((max - least).min(10.0).log10() - 2.0).floor()),
        };
        let (mut lowest, mut highest) = (rounded(least / step).ceil(), rounded(max / step).floor());
        if numbers("exclusiveMinimum").any(|bound| bound >= rounded(lowest * step)) {
            lowest += 1.0;
        }
        if numbers("exclusiveMaximum").any(|bound| bound <= rounded(highest * step)) {
            highest -= 1.0;
        }
        let width = 100.0 * f64::from(u32::try_from(1 + self.variety).unwrap_or(u32::MAX));
        let usual = if context.key.to_lowercase().ends_with("port") { 8000.0 } else { 0.0 };
        let start = f64::min(usual, highest - width).max(lowest);
        let mut value = 0.0;
        // Other validators divide floats, so a multiple is best where that comes out even.
        for _ in 0..8 {
            let count =
                start + (self.choices.rng.f64() * (width.min(highest - start) + 1.0)).floor();
            value = rounded(count * step);
            if (value / step).fract() == 0.0 {
                break;
            }
        }
        value.into()
    }
}

/// Returns the least number that is a multiple of both, or else their product.
fn common_multiple(one: f64, other: f64) -> f64 {
    let (one, other) = (one.max(other), one.min(other));
    let mut multiples = (1..=1000).map(|times| rounded(one * f64::from(times)));
    multiples.find(|multiple| rounded(multiple / other).fract() == 0.0).unwrap_or(one * other)
}

/// Returns `number` without the stray last digits that arithmetic on floats leaves.
fn rounded(number: f64) -> f64 {
    if number.fract() == 0.0 { number } else { format!("{number:.13e}").parse().unwrap_or(number) }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_common_multiple_is_exact_in_decimals() {
        let multiples = [(0.1, 1.0), (4.0, 6.0), (0.3, 0.2)]
            .map(|(one, other)| super::common_multiple(one, other).to_string());
        assert_eq!(multiples, ["1", "12", "0.6"]);
    }
}
