//! The real words that look like a typo for a keyword of bfloo's files.

/// Each of these words is a keyword, or a segment of one, with a letter left out, doubled or swapped.
/// Whoever types one may mean it, so its fix is unsafe. `tests/postgres/real_words.rs` finds those
/// that are missing.
#[rustfmt::skip]
pub(crate) const REAL_WORDS: &[&str] = &[
    "abel", "able", "ac", "as", "ash", "ate", "ax", "boo", "boom", "byte", "car", "cation", "cid",
    "column", "constrains", "constraint", "crated", "create", "daft", "dat", "dec", "decs", "di",
    "doe", "don", "donne", "dr", "enum", "equal", "est", "fie", "firs", "fist", "gi", "hah", "has",
    "here", "hos", "hot", "hst", "in", "int", "ir", "jon", "json", "ky", "las", "lass", "lat",
    "lats", "loom", "ma", "mi", "mod", "nam", "net", "no", "null", "ode", "oder", "on", "one",
    "oops", "op", "pat", "patter", "pot", "raft", "refer", "reference", "sac", "sale", "sate", "sc",
    "snapshot", "son", "stat", "stats", "table", "tale", "tales", "tet", "tex", "tie", "tim",
    "tree", "use", "vale", "vales", "value", "were",
];
