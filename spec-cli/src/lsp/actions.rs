//! Fixes and formatting.

use serde_json::{Value, json};
use spec::{Diagnostic, Fix, SchemaLoader};
use spec_document::edit::Edit;

use super::findings;
use super::protocol::{Range, Reply, param};
use super::workspace::File;

pub(super) const QUICK_FIX: &str = "quickfix";
pub(super) const FIX_ALL: &str = "source.fixAll";

pub(super) fn code_actions(file: &File, loader: &SchemaLoader, params: &Value) -> Reply {
    let asked: Range = param(params, "/range")?;
    let only: Option<Vec<String>> = param(params, "/context/only")?;
    let is_wanted = |kind: &str| {
        only.as_ref().is_none_or(|kinds| kinds.iter().any(|wanted| kind.starts_with(wanted)))
    };
    let diagnostics = file.report.iter().flat_map(spec::Report::diagnostics);
    let fixable: Vec<_> = diagnostics.filter_map(|found| Some((found, found.fix()?))).collect();

    let mut actions = Vec::new();
    for &(found, fix) in fixable.iter().filter(|_| is_wanted(QUICK_FIX)) {
        // Whole lines, so that the cursor need not be on the word.
        let range = findings::range_of(found, &file.text);
        if range.start.line <= asked.end.line && asked.start.line <= range.end.line {
            actions.push(quick_fix(file, found, fix));
        }
    }
    if is_wanted(FIX_ALL) && fixable.iter().any(|(_, fix)| fix.is_safe()) {
        let (fixed, _) = file.input()?.fix(|input| file.check(input, loader));
        let edit = json!({"changes": {&file.uri: file.text.edits_to(fixed.as_ref())}});
        actions.push(json!({"title": "Apply all safe fixes", "kind": FIX_ALL, "edit": edit}));
    }
    Ok(actions.into())
}

fn quick_fix(file: &File, found: &Diagnostic, fix: &Fix) -> Value {
    let edit = |edit: &spec::TextEdit| {
        file.text.edit(&Edit {
            span: file.text.span(edit.start(), edit.end()),
            text: edit.text().to_owned(),
        })
    };
    let help = found.help().unwrap_or(found.message());
    let title = help.strip_prefix("did you mean ").map_or_else(
        || help.to_owned(),
        |word| format!("change to {}", word.trim_end_matches('?')),
    );
    json!({
        "title": title,
        "kind": QUICK_FIX,
        "isPreferred": fix.is_safe(),
        "diagnostics": [findings::brief(found, &file.text)],
        "edit": {"changes": {&file.uri: fix.edits().iter().map(edit).collect::<Vec<_>>()}},
    })
}

/// Null if the file is not bfloo's, or does not parse, which its findings say.
pub(super) fn formatting(file: &File) -> Reply {
    let input = file.input()?;
    let formatted = file.kind.and_then(|kind| input.format(Some(kind)).ok());
    Ok(formatted.map(|formatted| file.text.edits_to(formatted.as_ref())).into())
}
