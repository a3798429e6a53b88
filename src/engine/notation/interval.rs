//! Intervals as PostgreSQL prints them, such as `1 day 02:00:00`, or as in ISO 8601.

use super::datetime::minutes_and_seconds;
use super::{Mistake, digits, is_no_digit, require};

/// The most seconds in one amount. Even all units together then overflow no field of an interval.
const MAX_SECONDS: u64 = 30_000 * YEAR;
const YEAR: u64 = 366 * 86_400;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Unit {
    Year,
    Month,
    Week,
    Day,
    Hour,
    Minute,
    Second,
    Millisecond,
}

impl Unit {
    fn from_name(name: &str) -> Option<Self> {
        Some(match &*name.to_ascii_lowercase() {
            "y" | "year" | "years" => Self::Year,
            "mon" | "mons" | "month" | "months" => Self::Month,
            "w" | "week" | "weeks" => Self::Week,
            "d" | "day" | "days" => Self::Day,
            "h" | "hr" | "hrs" | "hour" | "hours" => Self::Hour,
            "m" | "min" | "mins" | "minute" | "minutes" => Self::Minute,
            "s" | "sec" | "secs" | "second" | "seconds" => Self::Second,
            "ms" | "millisecond" | "milliseconds" => Self::Millisecond,
            _ => return None,
        })
    }

    /// Returns an upper bound of its length in seconds.
    fn seconds(self) -> u64 {
        match self {
            Self::Year => YEAR,
            Self::Month => 31 * 86_400,
            Self::Week => 7 * 86_400,
            Self::Day => 86_400,
            Self::Hour => 3600,
            Self::Minute => 60,
            Self::Second | Self::Millisecond => 1,
        }
    }
}

pub(super) fn check(text: &str) -> Result<(), Mistake> {
    match text.strip_prefix('P') {
        Some(rest) => iso_8601(rest),
        None if text == "0" => Ok(()),
        None => with_units(text),
    }
}

fn with_units(text: &str) -> Result<(), Mistake> {
    let mut words = text.split(' ');
    let (mut amounts, mut units) = (Vec::new(), Vec::new());
    while let Some(word) = words.next() {
        amounts.push(word);
        let word = word.strip_prefix(['+', '-']).unwrap_or(word);
        if let Some((hours, rest)) = word.split_once(':') {
            require(!hours.contains('.'))?;
            minutes_and_seconds(rest)?;
            amount(hours, Unit::Hour)?;
            units.extend([Unit::Hour, Unit::Minute, Unit::Second, Unit::Millisecond]);
        } else {
            let unit = words.next().and_then(Unit::from_name).ok_or(Mistake::Malformed)?;
            amount(word, unit)?;
            units.push(unit);
            // A fraction of a second counts as milliseconds too.
            units.extend((unit == Unit::Second && word.contains('.')).then_some(Unit::Millisecond));
        }
    }
    if !units.is_sorted_by(|one, next| one < next) {
        return Err(Mistake::Invalid("write each unit once, from the largest to the smallest"));
    }
    // Under the `IntervalStyle` of the SQL standard, a first sign that is the only one applies to all.
    let later = &amounts[1..];
    if text.starts_with('-')
        && !later.is_empty()
        && !later.iter().any(|word| word.starts_with(['+', '-']))
    {
        return Err(Mistake::Invalid(
            "give each amount its own sign, or the session's `IntervalStyle` would decide",
        ));
    }
    Ok(())
}

/// Checks what follows the `P`.
fn iso_8601(text: &str) -> Result<(), Mistake> {
    use Unit::{Day, Hour, Minute, Month, Second, Week, Year};
    require(!text.is_empty() && !text.ends_with('T'))?;
    let (date, time) = text.split_once('T').unwrap_or((text, ""));
    designated(date, &[('Y', Year), ('M', Month), ('W', Week), ('D', Day)])?;
    designated(time, &[('H', Hour), ('M', Minute), ('S', Second)])
}

/// Checks that `text` is amounts with some of these `designators`, in their order.
fn designated(mut text: &str, designators: &[(char, Unit)]) -> Result<(), Mistake> {
    for &(designator, unit) in designators {
        if let Some((number, rest)) = text.split_once(designator) {
            amount(number.strip_prefix('-').unwrap_or(number), unit)?;
            text = rest;
        }
    }
    require(text.is_empty())
}

/// Checks an unsigned number of `unit`, which may have a fraction.
fn amount(text: &str, unit: Unit) -> Result<(), Mistake> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    require((1..=9).contains(&fraction.len()) && !fraction.contains(is_no_digit))?;
    if digits::<u64>(whole, 1..=18)? > MAX_SECONDS / unit.seconds() {
        return Err(Mistake::Invalid("write amounts of at most 30,000 years"));
    }
    Ok(())
}
