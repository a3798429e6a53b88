//! Fixes and formatting.

use lsp_types::{CodeAction, CodeActionKind, Range, TextEdit};
use spec::{Diagnostic, Fix, SchemaLoader};
use spec_document::edit::Edit;

use crate::diagnostics;
use crate::protocol::Result;
use crate::workspace::File;

/// Returns the fixes for the lines of `range`. With `only`, it returns just those of these kinds.
pub(crate) fn code_actions(
    file: &File,
    loader: &SchemaLoader,
    range: Range,
    only: Option<&[CodeActionKind]>,
) -> Result<Vec<CodeAction>> {
    let is_wanted = |kind: CodeActionKind| {
        only.is_none_or(|kinds| {
            kinds.iter().any(|wanted| kind.as_str().starts_with(wanted.as_str()))
        })
    };
    let all = file.report.iter().flat_map(spec::Report::diagnostics);
    let fixable: Vec<_> = all.filter_map(|found| Some((found, found.fix()?))).collect();

    let mut actions = Vec::new();
    for &(found, fix) in fixable.iter().filter(|_| is_wanted(CodeActionKind::QuickFix)) {
        // Whole lines are compared, so that the cursor need not be on the word.
        let own = diagnostics::range_of(found, &file.text);
        if own.start.line <= range.end.line && range.start.line <= own.end.line {
            actions.push(quick_fix(file, found, fix));
        }
    }
    if is_wanted(CodeActionKind::SourceFixAll) && fixable.iter().any(|(_, fix)| fix.is_safe()) {
        let (fixed, _) = file
            .input()?
            .fix(|input| file.check(input, loader).unwrap_or_else(|| input.validate(None)));
        actions.push(CodeAction {
            title: "Apply all safe fixes".to_owned(),
            kind: Some(CodeActionKind::SourceFixAll),
            edit: Some(file.workspace_edit(file.text.edits_to(fixed.as_ref()))),
            ..CodeAction::default()
        });
    }
    Ok(actions)
}

fn quick_fix(file: &File, found: &Diagnostic, fix: &Fix) -> CodeAction {
    let edit = |edit: &spec::TextEdit| {
        let span = file.text.span(edit.start(), edit.end());
        file.text.edit(&Edit { span, text: edit.text().to_owned() })
    };
    let title = match fix.correction() {
        Some(word) => format!("change to {word}"),
        None => found.help().unwrap_or(found.message()).to_owned(),
    };
    CodeAction {
        title,
        kind: Some(CodeActionKind::QuickFix),
        is_preferred: Some(fix.is_safe()),
        diagnostics: Some(vec![diagnostics::without_related(found, &file.text)]),
        edit: Some(file.workspace_edit(fix.edits().iter().map(edit).collect())),
        ..CodeAction::default()
    }
}

/// Returns `None` if the file is not bfloo's, or does not parse, which its diagnostics say.
pub(crate) fn formatting(file: &File) -> Result<Option<Vec<TextEdit>>> {
    let input = file.input()?;
    let formatted = file.kind.and_then(|kind| input.format(Some(kind)).ok());
    Ok(formatted.map(|formatted| file.text.edits_to(formatted.as_ref())))
}
