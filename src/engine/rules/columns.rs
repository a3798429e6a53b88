//! Rules for a column's enum, default and nullability.

use spec_document::words::{quote, with_article};

use super::literals::{self, Role};
use crate::check::{Finding, RuleContext};
use crate::code;
use crate::engine::column_type::Measure;
use crate::engine::name_index::Lookup;
use crate::engine::partial_model::{PartialColumn, PartialEnums, PartialTable};

pub(super) fn check(table: &PartialTable<'_>, enums: &PartialEnums<'_>, cx: &mut RuleContext) {
    for column in &table.columns {
        known_enum(column, enums, cx);
        nullable_with_sequence(column, cx);
        function_as_text(column, cx);
        if let Some((default, ty)) = column.default.zip(column.data_type)
            && !ty.base.is_serial()
            && !table.invalid.within(default)
        {
            literals::check(default, ty, Role::Default, enums, cx);
        }
    }
}

fn known_enum(column: &PartialColumn<'_>, enums: &PartialEnums<'_>, cx: &mut RuleContext) {
    let Some(name) = column.enum_name else { return };
    if let Lookup::Missing = enums.find(name.value) {
        let finding =
            Finding::new(&code::UNKNOWN_ENUM, name, format!("unknown enum {}", quote(name.value)))
                .help("add it to `enums`, beside `tables`");
        cx.push(finding.guess(name.node, cx.speller.nearest(name.value, enums.names())));
    }
}

fn nullable_with_sequence(column: &PartialColumn<'_>, cx: &mut RuleContext) {
    if let Some(nullable) = column.nullable.filter(|nullable| nullable.value)
        && let Some(sequence) = column.sequence()
    {
        let message = format!("{} column is never null", with_article(sequence.value));
        cx.push(
            Finding::new(&code::NULLABLE_SERIAL, nullable, message).help("write `nullable: false`"),
        );
    }
}

fn function_as_text(column: &PartialColumn<'_>, cx: &mut RuleContext) {
    let Some(default) = column.default else { return };
    let takes_text = column.ty.is_some_and(|ty| ty.value.measure() == Some(Measure::Length));
    if takes_text && reads_like_a_call(default.text()) {
        let message = format!("the default {} is taken as text, not run as SQL", default.quoted());
        let help = "remove `default`, and let the program that inserts a row supply the value";
        cx.push(Finding::new(&code::FUNCTION_AS_TEXT, default, message).help(help));
    }
}

/// Returns whether `text` is `name(…)`, perhaps with a cast after it. Prose such as `item(s)` and
/// CSS such as `rgb(0, 0, 0)` have that form too, so a call with arguments needs a sign of SQL.
fn reads_like_a_call(text: &str) -> bool {
    const SQL_FUNCTIONS: [&str; 15] = [
        "cast", "chr", "coalesce", "concat", "cuid", "encode", "format", "left", "lower", "lpad",
        "md5", "nanoid", "substr", "upper", "uuid",
    ];
    let Some((name, rest)) = text.trim().split_once('(') else { return false };
    let Some((arguments, cast)) = rest.rsplit_once(')') else { return false };
    let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '.');
    let is_sql = arguments.trim().is_empty()
        || name.contains('_')
        || arguments.contains(['\'', '('])
        || !cast.is_empty()
        || SQL_FUNCTIONS.contains(&name.to_ascii_lowercase().as_str());
    is_name && is_sql && (cast.is_empty() || cast.starts_with("::"))
}

#[cfg(test)]
mod tests {
    use super::reads_like_a_call;

    #[test]
    fn calls_are_told_from_prose_with_brackets() {
        for call in ["now()", "NOW()", "pg_catalog.now()::text", "nextval('ids')", "md5(random())"]
        {
            assert!(reads_like_a_call(call), "{call}");
        }
        for prose in ["item(s)", "rgb(0, 0, 0)", "(none)", "see (below)", "f() and g", ":)", ""] {
            assert!(!reads_like_a_call(prose), "{prose}");
        }
    }
}
