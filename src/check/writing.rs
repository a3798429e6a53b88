//! Typed values into files, and safe fixes into bytes.

use std::collections::BTreeMap;

use serde::Serialize;
use spec_document::edit::{self, Edit, Layout};
use spec_document::{Document, Format, Node, Options};

use super::finding::Finding;
use super::reading::Reading;
use super::report::{Diagnostic, Fix, Report};
use crate::code;

/// One fix may uncover the next mistake, as a mended `type` does, but not for ever.
const MOST_ROUNDS: usize = 12;

/// Calls `f` with `value` as a tree. Its JSON text keeps the order of its keys, which a
/// `serde_json::Value` would not. `None` if it is no JSON, or is past the limits of a file.
pub(crate) fn with_tree<R>(value: &impl Serialize, f: impl FnOnce(Node<'_>) -> R) -> Option<R> {
    let json = serde_json::to_vec(value).ok()?;
    let (document, _) = Document::read(&json, Options::of(Format::Json));
    document.root().map(f)
}

/// Past the limits of a file, the result is JSON, which is YAML too.
pub(crate) fn to_yaml(value: &impl Serialize, layout: &dyn Layout) -> String {
    with_tree(value, |root| edit::to_yaml(root, layout))
        .unwrap_or_else(|| serde_json::to_string(value).unwrap_or_default())
}

/// The edits after which the file of `reading` says `value`; or else the reading with its errors.
pub(crate) fn update<'t>(
    mut reading: Reading<'t>,
    value: &impl Serialize,
    layout: &dyn Layout,
) -> Result<Vec<Edit>, Box<Reading<'t>>> {
    if reading.findings.is_empty() {
        if let Some(edits) =
            with_tree(value, |new| edit::update(&reading.document, new, layout)).flatten()
        {
            return Ok(edits);
        }
        reading.findings.push(unchangeable());
    }
    Err(reading.into())
}

pub(crate) fn unchangeable() -> Finding {
    Finding::unplaced(&code::UNWRITABLE_FILE, "the file cannot be changed in place: the new text would not say what is meant")
        .help("write it with plain keys and values, without `?` keys and with each anchor on its key's line")
}

/// The file `bytes` after `edits`, as a string. Only UTF-16 does not keep its bytes.
pub(crate) fn edited_text(bytes: &[u8], edits: &[Edit]) -> String {
    let edited = edit::apply_to_file(bytes, edits);
    if spec_document::Encoding::of(&edited) == spec_document::Encoding::Utf8 {
        String::from_utf8_lossy(&edited).into_owned()
    } else {
        spec_document::decode(&edited).0.into_owned()
    }
}

/// The file `bytes` after the safe fixes that `check` finds, and the diagnostics that they mend.
pub(crate) fn fix(
    mut bytes: Vec<u8>,
    check: impl Fn(&[u8]) -> Report,
) -> (Vec<u8>, Vec<Diagnostic>) {
    let mut mended = Vec::new();
    let mut report = check(&bytes);
    for _ in 0..MOST_ROUNDS {
        let all = compatible(&report);
        // Two fixes may be wrong only together, as when both give a map the same key.
        let attempts = [&all[..], &all[..all.len().min(1)]];
        let outcome = attempts.into_iter().filter(|chosen| !chosen.is_empty()).find_map(|chosen| {
            let edited = edit::apply_to_file(
                &bytes,
                &chosen.iter().flat_map(|found| edits(found)).collect::<Vec<_>>(),
            );
            let after = check(&edited);
            (damage(&after) <= damage(&report))
                .then(|| (edited, after, chosen.iter().copied().cloned().collect::<Vec<_>>()))
        });
        let Some((edited, after, chosen)) = outcome else { break };
        mended.extend(chosen);
        (bytes, report) = (edited, after);
    }
    (bytes, mended)
}

fn edits(diagnostic: &Diagnostic) -> Vec<Edit> {
    let safe = diagnostic.fix().filter(|fix| fix.is_safe());
    safe.into_iter().flat_map(Fix::edits).map(|edit| edit.edit.clone()).collect()
}

/// The diagnostics with safe fixes, without those that touch an earlier one's text.
fn compatible(report: &Report) -> Vec<&Diagnostic> {
    let mut taken: BTreeMap<u32, u32> = BTreeMap::new();
    let mut chosen = Vec::new();
    for diagnostic in report.diagnostics() {
        let edits = edits(diagnostic);
        let is_free = |edit: &Edit| {
            taken.range(..=edit.span.end).next_back().is_none_or(|(_, &end)| end < edit.span.start)
        };
        if !edits.is_empty() && edits.iter().all(is_free) {
            taken.extend(edits.iter().map(|edit| (edit.span.start, edit.span.end)));
            chosen.push(diagnostic);
        }
    }
    chosen
}

/// The errors that no fix may add.
fn damage(report: &Report) -> usize {
    let codes =
        [&code::SYNTAX, &code::DUPLICATE_KEY, &code::CONFLICTING_KEYS].map(code::Code::name);
    report.errors().filter(|error| codes.contains(&error.code())).count()
}
