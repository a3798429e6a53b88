//! [`TimeZone`]: the zone in which a migration reads a time that has none.

use spec_document::words::quote;

use crate::check::Finding;
use crate::code;

pub(crate) const UTC: &str = "UTC";

/// The default zone is UTC, for want of a choice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TimeZone {
    chosen: Option<String>,
}

impl TimeZone {
    /// Takes `UTC` or a name of the IANA database, such as `Europe/Berlin`. Only the server knows
    /// whether there is such a zone.
    pub(crate) fn new(name: &str) -> Result<Self, Box<Finding>> {
        let is_part = |part: &str| {
            part.starts_with(|c: char| c.is_ascii_alphabetic())
                && part.chars().all(|c| c.is_ascii_alphanumeric() || "_+-".contains(c))
        };
        if is_utc(name) || (name.contains('/') && name.split('/').all(is_part)) {
            return Ok(Self { chosen: Some(name.to_owned()) });
        }
        let message = format!("{} is not the name of a time zone", quote(name));
        let note = "an abbreviation has no summer time, and PostgreSQL takes `+02` to be west of \
                    Greenwich";
        let finding = Finding::unplaced(&code::UNUSABLE_TIME_ZONE, message);
        Err(Box::new(finding.help("write `UTC`, or a name such as `Europe/Berlin`").note(note)))
    }

    pub(crate) fn name(&self) -> &str {
        self.chosen.as_deref().unwrap_or(UTC)
    }

    pub(crate) fn is_assumed(&self) -> bool {
        self.chosen.is_none()
    }

    /// Returns whether its clocks never jump, so that each time stands for exactly one moment.
    pub(crate) fn is_fixed(&self) -> bool {
        is_utc(self.name()) || self.name().to_ascii_lowercase().starts_with("etc/")
    }
}

fn is_utc(name: &str) -> bool {
    [UTC, "GMT"].iter().any(|own| own.eq_ignore_ascii_case(name))
}

#[cfg(test)]
mod tests {
    use super::TimeZone;

    #[test]
    fn a_zone_is_utc_or_has_an_area() {
        let is_fixed = |name| TimeZone::new(name).ok().map(|zone| zone.is_fixed());
        assert_eq!(["utc", "Etc/GMT+2"].map(is_fixed), [Some(true); 2]);
        assert_eq!(["Europe/Berlin", "America/Port-au-Prince"].map(is_fixed), [Some(false); 2]);
        assert_eq!(["CET", "+02", "", "a/", "a/b'"].map(is_fixed), [None; 5]);
    }
}
