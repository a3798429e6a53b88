//! The tests of version v16.0.

mod diff;
mod mistakes;
mod online;
mod properties;

/// The working file of the second example project.
const HELPDESK: &str = include_str!("../../examples/helpdesk/db-schemas/helpdesk.yml");

/// Returns [`HELPDESK`] with the first `from` replaced.
fn edited(from: &str, to: &str) -> String {
    assert!(HELPDESK.contains(from), "the file has no {from:?}");
    HELPDESK.replacen(from, to, 1)
}
