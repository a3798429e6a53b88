//! The real words that look like a typo for a keyword of bfloo's files.

/// Each of these words is a keyword, or a segment of one, with a letter left out, doubled or swapped.
/// Whoever types one may mean it, so its fix is unsafe. `tests/postgres/real_words.rs` finds those
/// that are missing.
#[rustfmt::skip]
pub(crate) const REAL_WORDS: &[&str] = &[
    "abel", "able", "ash", "ate", "ax", "cation", "column", "constrains", "constraint", "crated",
    "create", "daft", "dat", "di", "doe", "don", "donne", "dr", "est", "fie", "hah", "has", "hos",
    "hot", "hst", "in", "ir", "ky", "ma", "mi", "mod", "nam", "no", "ode", "on", "one", "pot",
    "raft", "refer", "reference", "sate", "snapshot", "stat", "stats", "table", "tale", "tales",
    "tet", "tex", "use", "vale",
];
