//! Dates and times in the order of ISO 8601, which every `DateStyle` reads alike.

use super::{Mistake, digits, require};

const SPECIAL: [&str; 3] = ["infinity", "-infinity", "epoch"];
/// The years that a `timestamp` has whole at any offset, in PostgreSQL's range.
const MAX_YEAR: u32 = 294_275;
const MAX_YEAR_BC: u32 = 4713;
const MAX_OFFSET_HOURS: u8 = 15;
/// A fraction of a second is rounded to six digits, but other programs write nine.
const MAX_FRACTION_DIGITS: usize = 9;

/// How much of a moment a string gives.
#[derive(PartialEq)]
enum Extent {
    Special,
    Day,
    Time,
    Offset,
}

pub(super) fn date(text: &str) -> Result<(), Mistake> {
    match parse(text)? {
        Extent::Special | Extent::Day => Ok(()),
        Extent::Time | Extent::Offset => {
            Err(Mistake::Invalid("leave out the time, which a `date` would drop"))
        }
    }
}

pub(super) fn timestamp(text: &str) -> Result<(), Mistake> {
    match parse(text)? {
        Extent::Offset => Err(Mistake::Invalid(
            "leave out the offset, which a `timestamp` would ignore, or use the type `timestamptz`",
        )),
        _ => Ok(()),
    }
}

pub(super) fn timestamptz(text: &str) -> Result<(), Mistake> {
    match parse(text)? {
        Extent::Special | Extent::Offset => Ok(()),
        Extent::Day | Extent::Time => Err(Mistake::Invalid(
            "end it with a time and an offset such as `+00`, or the session's time zone would decide",
        )),
    }
}

pub(super) fn time(text: &str) -> Result<(), Mistake> {
    let (hours, rest) = text.split_once(':').ok_or(Mistake::Malformed)?;
    minutes_and_seconds(rest)?;
    match digits::<u8>(hours, 1..=2)? {
        ..24 => Ok(()),
        24 if rest.trim_matches(['0', ':', '.']).is_empty() => Ok(()),
        _ => Err(Mistake::Malformed),
    }
}

/// Checks `MM`, `MM:SS` or `MM:SS.fraction`.
pub(super) fn minutes_and_seconds(text: &str) -> Result<(), Mistake> {
    let (minutes, seconds) = text.split_once(':').unwrap_or((text, "00"));
    let (seconds, fraction) = seconds.split_once('.').unwrap_or((seconds, "0"));
    digits::<u32>(fraction, 1..=MAX_FRACTION_DIGITS)?;
    require(digits::<u8>(minutes, 2..=2)? < 60 && digits::<u8>(seconds, 2..=2)? < 60)
}

fn parse(text: &str) -> Result<Extent, Mistake> {
    if SPECIAL.iter().any(|word| word.eq_ignore_ascii_case(text)) {
        return Ok(Extent::Special);
    }
    let (text, is_bc) = text.strip_suffix(" BC").map_or((text, false), |rest| (rest, true));
    let Some((date, rest)) = text.split_once([' ', 'T']) else {
        return day(text, is_bc).map(|()| Extent::Day);
    };
    day(date, is_bc)?;
    let Some(at) = rest.find(['+', '-', 'Z', ' ']) else {
        return time(rest).map(|()| Extent::Time);
    };
    let (clock, zone) = rest.split_at(at);
    time(clock)?;
    offset(zone).map(|()| Extent::Offset)
}

fn day(text: &str, is_bc: bool) -> Result<(), Mistake> {
    let [year, month, day] = text.split('-').take(4).collect::<Vec<_>>()[..] else {
        return Err(Mistake::Malformed);
    };
    let (year, month, day): (u32, u8, u8) =
        (digits(year, 4..=6)?, digits(month, 2..=2)?, digits(day, 2..=2)?);
    // There is no year 0, so 1 BC is a leap year.
    let cycle = if is_bc { year.saturating_sub(1) } else { year };
    let is_leap =
        cycle.is_multiple_of(400) || (cycle.is_multiple_of(4) && !cycle.is_multiple_of(100));
    let days = match month {
        2 => 28 + u8::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    let years = 1..=if is_bc { MAX_YEAR_BC } else { MAX_YEAR };
    if years.contains(&year) && (1..=days).contains(&day) {
        Ok(())
    } else {
        Err(Mistake::Invalid("write a day that exists, with its month before it"))
    }
}

/// Checks `Z`, or a sign and `HH`, `HHMM`, `HH:MM` or `HH:MM:SS`.
fn offset(text: &str) -> Result<(), Mistake> {
    if text == "Z" || text == " UTC" {
        return Ok(());
    }
    let signed = text.strip_prefix(' ').unwrap_or(text);
    let unsigned = signed.strip_prefix(['+', '-']).ok_or(Mistake::Malformed)?;
    let (hours, rest) = unsigned.split_at_checked(2).ok_or(Mistake::Malformed)?;
    require(digits::<u8>(hours, 2..=2)? <= MAX_OFFSET_HOURS && !rest.contains('.'))?;
    match rest.strip_prefix(':') {
        Some(rest) => minutes_and_seconds(rest),
        None => require(rest.is_empty() || digits::<u8>(rest, 2..=2)? < 60),
    }
}
