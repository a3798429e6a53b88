//! `--format github`: the workflow commands that GitHub Actions shows as annotations.

use spec::Report;

use super::{escape, full_message, slashed};

/// A line for each diagnostic.
pub(super) fn commands(report: &Report) -> impl Iterator<Item = String> {
    report.diagnostics().iter().map(|diagnostic| {
        let position = diagnostic
            .line()
            .zip(diagnostic.column())
            .map(|(line, column)| format!(",line={line},col={column}"));
        let related = diagnostic.related().iter().filter_map(|related| {
            Some(format!(
                "\n{}:{}: {}",
                slashed(related.path().or(report.path())),
                related.line()?,
                related.message()
            ))
        });
        let message: String = std::iter::once(full_message(diagnostic)).chain(related).collect();
        let (file, position) = (property(&slashed(report.path())), position.unwrap_or_default());
        format!(
            "::{} title={},file={file}{position}::{}",
            diagnostic.severity(),
            diagnostic.code(),
            data(&message)
        )
    })
}

fn data(text: &str) -> String {
    escape(text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
