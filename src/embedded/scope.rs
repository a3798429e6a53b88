//! [`Scope`]: how much of a file is checked.

/// How much of a file is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The structure and all rules.
    Full,
    /// The keys, and each value by itself. PostgreSQL may refuse such a file.
    #[cfg_attr(not(feature = "validate"), expect(dead_code, reason = "nothing checks a file"))]
    Structure,
}
