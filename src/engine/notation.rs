//! [`Notation`]: the strings that a file may have as values of a type such as `date` or `uuid`.
//!
//! Each notation is a part of what PostgreSQL parses: the part that we can check, and that means the
//! same under every setting of a session. `tests/postgres` gives the server all that they accept.

mod datetime;
mod interval;
mod json;

use std::net::IpAddr;

/// The most bytes in a lexeme of a `tsvector`, and in all of one.
const MAX_LEXEME_LENGTH: usize = 2000;
const MAX_TSVECTOR_LENGTH: usize = 100_000;
const MAX_LEXEME_POSITION: u16 = 16383;

pub(crate) struct Notation {
    /// The help for a string that is [malformed](Mistake::Malformed).
    pub help: &'static str,
    pub check: fn(&str) -> Result<(), Mistake>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Mistake {
    /// The string has not the form of the notation.
    Malformed,
    /// The string has the form, and this help says what else is wrong.
    Invalid(&'static str),
}

pub(super) const DATE: Notation =
    Notation { help: "write the year first, as in `2026-01-31`", check: datetime::date };

pub(super) const TIME: Notation =
    Notation { help: "write a time of 24 hours, such as `09:30:00`", check: datetime::time };

pub(super) const TIMESTAMP: Notation = Notation {
    help: "write the year first, as in `2026-01-31 09:30:00`",
    check: datetime::timestamp,
};

pub(super) const TIMESTAMPTZ: Notation = Notation {
    help: "write the year first and the offset last, as in `2026-01-31 09:30:00+01`",
    check: datetime::timestamptz,
};

pub(super) const INTERVAL: Notation = Notation {
    help: "write amounts with their units, as in `1 day 02:30:00`, `90 minutes` or `P1DT2H`",
    check: interval::check,
};

pub(super) const UUID: Notation = Notation {
    help: "write 32 hexadecimal digits, as in `00000000-0000-0000-0000-000000000000`",
    check: uuid,
};

pub(super) const JSON: Notation = Notation {
    help: "write JSON, in which keys and strings have double quotes, as in `'{\"a\": 1}'`",
    check: json::json,
};

pub(super) const JSONB: Notation = Notation { check: json::jsonb, ..JSON };

pub(super) const BYTEA: Notation = Notation {
    help: r"write `\x` and two hexadecimal digits for each byte, as in `'\x00ff'`",
    check: bytea,
};

pub(super) const INET: Notation = Notation {
    help: "write a whole address, such as `192.0.2.7`, `192.0.2.7/24` or `::1`",
    check: |text| network(text).map(drop),
};

pub(super) const CIDR: Notation = Notation {
    help: "write a whole address and the length of its prefix, such as `192.0.2.0/24`",
    check: cidr,
};

pub(super) const TSVECTOR: Notation = Notation {
    help: "write words between spaces, each perhaps with positions, as in `red:1 fox:2A,5`",
    check: tsvector,
};

/// Returns the digits in the fraction of the seconds in `text`, without trailing zeros.
pub(crate) fn fraction_digits(text: &str) -> usize {
    let seconds = text.split_once(':').and_then(|(_, rest)| rest.split_once('.'));
    let mut digits = seconds.map_or("", |(_, fraction)| fraction).split(is_no_digit);
    digits.next().unwrap_or_default().trim_end_matches('0').len()
}

fn is_no_digit(c: char) -> bool {
    !c.is_ascii_digit()
}

fn require(is_well_formed: bool) -> Result<(), Mistake> {
    if is_well_formed { Ok(()) } else { Err(Mistake::Malformed) }
}

/// Parses `text` if it is nothing but digits, and has one of those `lengths`.
fn digits<T: std::str::FromStr>(
    text: &str,
    lengths: std::ops::RangeInclusive<usize>,
) -> Result<T, Mistake> {
    require(lengths.contains(&text.len()) && !text.contains(is_no_digit))?;
    text.parse().or(Err(Mistake::Malformed))
}

fn is_hex(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn uuid(text: &str) -> Result<(), Mistake> {
    let text = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
    let is_group =
        |group: &str| !group.is_empty() && group.len().is_multiple_of(4) && is_hex(group);
    require(text.split('-').all(is_group) && text.split('-').map(str::len).sum::<usize>() == 32)
}

/// Checks the hexadecimal format, or else the one in which a backslash starts an escape.
fn bytea(text: &str) -> Result<(), Mistake> {
    if let Some(hex) = text.strip_prefix(r"\x") {
        return require(is_hex(hex) && hex.len().is_multiple_of(2));
    }
    let mut rest = text.as_bytes();
    loop {
        rest = match rest {
            [] => return Ok(()),
            [b'\\', b'\\', rest @ ..]
            | [b'\\', b'0'..=b'3', b'0'..=b'7', b'0'..=b'7', rest @ ..] => rest,
            // The bytes of any other character would depend on the database's encoding.
            [b'\\' | 0 | 0x80.., ..] => return Err(Mistake::Malformed),
            [_, rest @ ..] => rest,
        };
    }
}

/// Returns the bits of an address that come after its prefix.
fn network(text: &str) -> Result<u128, Mistake> {
    let (address, prefix) = text.split_once('/').map_or((text, None), |(a, p)| (a, Some(p)));
    let (bits, width) = match address.parse().or(Err(Mistake::Malformed))? {
        IpAddr::V4(address) => (u128::from(address.to_bits()) << 96, 32),
        IpAddr::V6(address) => (address.to_bits(), 128),
    };
    let length: u32 = prefix.map_or(Ok(width), |prefix| digits(prefix, 1..=3))?;
    require(length <= width && prefix.is_none_or(|prefix| prefix == length.to_string()))?;
    Ok(bits.unbounded_shl(length))
}

fn cidr(text: &str) -> Result<(), Mistake> {
    match network(text)? {
        0 => Ok(()),
        _ => Err(Mistake::Invalid("set the bits after the prefix to zero, or use the type `inet`")),
    }
}

fn tsvector(text: &str) -> Result<(), Mistake> {
    require(text.len() <= MAX_TSVECTOR_LENGTH)?;
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        let (lexeme, positions) = word.split_once(':').map_or((word, None), |(a, p)| (a, Some(p)));
        let unquoted = lexeme.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
        let lexeme = unquoted.unwrap_or(lexeme);
        let is_special = |c: char| c.is_whitespace() || c.is_control() || "'\\".contains(c);
        require((1..=MAX_LEXEME_LENGTH).contains(&lexeme.len()) && !lexeme.contains(is_special))?;
        for position in positions.into_iter().flat_map(|list| list.split(',')) {
            let number = position.strip_suffix(['A', 'B', 'C', 'D']).unwrap_or(position);
            require((1..=MAX_LEXEME_POSITION).contains(&digits(number, 1..=5)?))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_tells(notation: &Notation, right: &[&str], wrong: &[&str]) {
        for text in right {
            assert_eq!((notation.check)(text), Ok(()), "{text}");
        }
        for text in wrong {
            assert!((notation.check)(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_date_or_a_time_is_real_and_means_the_same_in_each_session() {
        assert_tells(
            &DATE,
            &["2024-02-29", "0044-03-15 BC", "0001-02-29 BC", "12345-01-01", "-infinity", "epoch"],
            &["2023-02-29", "0000-01-01", "04/03/2024", "24-03-04", "today", "2024-03-04 10:00"],
        );
        assert_tells(
            &TIME,
            &["9:30", "23:59:59.999999", "24:00:00"],
            &["24:00:01", "09:60", "09:30+01", "now", "0930", "09:30:00."],
        );
        assert_tells(
            &TIMESTAMP,
            &["2024-03-04", "2024-03-04T10:00", "0044-03-15 10:00:00.5 BC", "infinity"],
            &["2024-03-04T10:00Z", "now", "2024-03-04T", "294277-01-01"],
        );
        assert_tells(
            &TIMESTAMPTZ,
            &["2024-03-04T10:00Z", "2024-03-04 10:00:00-0730", "0044-03-15 10:00+00:53:28 BC"],
            &["2024-03-04", "2024-03-04 10:00", "2024-03-04 10:00 EST", "2024-03-04 10:00+16"],
        );
    }

    #[test]
    fn an_interval_has_each_unit_once_and_a_sign_that_every_style_reads_alike() {
        assert_tells(
            &INTERVAL,
            &["1 year 2 mons -3 days +04:05:06.7", "-1 day", "1.5 hours", "0", "PT1.5S", "P1Y-2W"],
            &[
                "-1 day 02:00",
                "1 day 2 days",
                "1 hour 02:00",
                "P",
                "P1D2Y",
                "1 2",
                "999999999 years",
            ],
        );
    }

    #[test]
    fn jsonb_refuses_some_json() {
        let deep = "[".repeat(200) + &"]".repeat(200);
        assert_tells(&JSON, &[r#""\u0000""#, "1e999999", " {} "], &["{a: 1}", "", "1 2", &deep]);
        assert_tells(
            &JSONB,
            &[r#"{"a": "\\u0000 \ud83d\ude00 [", "a": 1e400}"#],
            &[r#""\u0000""#, r#""\ud83d""#, r#""\ude00\ud83d""#, "[1e999999]"],
        );
    }

    #[test]
    fn the_other_notations_take_what_postgresql_prints() {
        let id = "0123abcd-0000-4000-8000-00000000ABCD";
        assert_tells(&UUID, &[id, &id.replace('-', "")], &[&id[1..], &format!("{id}-"), ""]);
        assert_tells(&BYTEA, &["", r"\x", r"\x00fF", r"a\\\001"], &[r"\x0", r"\4", "é", "\0"]);
        assert_tells(&INET, &["192.0.2.7/24", "::1"], &["192.0.2", "::1/129", "::1/08", "host"]);
        assert_tells(&CIDR, &["192.0.2.0/24", "0.0.0.0/0", "::1"], &["192.0.2.7/24", "::1/64"]);
        assert_tells(&TSVECTOR, &["", "'red':1 fox:2A,5"], &["a:0", "a:", "it's", "''"]);
    }

    #[test]
    fn only_the_seconds_have_a_fraction() {
        let texts = ["10:00:00.250+05:30", "1.25 days 02:00", "2024-03-04"];
        assert_eq!(texts.map(fraction_digits), [2, 0, 0]);
    }
}
