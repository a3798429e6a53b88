//! A default, a limit or the value of a condition fits its column's type.

use bigdecimal::BigDecimal;
use spec_document::Node;
use spec_document::words::{count, normalize_word, quote, quoted_list};

use crate::check::fixes::{Basis, Suggestion};
use crate::check::{Finding, InvalidNodes, RuleContext};
use crate::code;
use crate::engine::column_type::{Family, ValueKind};
use crate::engine::data_type::DataType;
use crate::engine::literal::{Function, Literal};
use crate::engine::notation::{self, Mistake, Notation};
use crate::engine::number;
use crate::engine::partial_model::{PartialEnum, PartialEnums};
use crate::engine::sizes::Sizes;

/// What a value is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Default,
    Condition,
}

/// Checks `node`, in which the schema has found no mistake, against the type of its column.
pub(super) fn check(
    node: Node<'_>,
    ty: DataType<'_>,
    role: Role,
    enums: &PartialEnums<'_>,
    cx: &mut RuleContext,
) {
    // Only the default of a whole column can be computed.
    let functions = match role {
        Role::Default if !ty.is_array => ty.base.properties().functions,
        _ => &[],
    };
    if node.is_null() || functions.iter().any(|function| function.name() == node.text()) {
        return;
    } else if node.is_list() != ty.is_array {
        return cx.push(wrong_shape(node, ty, role));
    }
    let enum_type = ty.enum_name.and_then(|name| enums.find(name).one());
    for node in node.items().chain((!ty.is_array).then_some(node)) {
        let element = Element { node, ty: ty.element(), functions, enum_type };
        if let Some(finding) = element.finding(cx) {
            cx.push(finding);
        }
    }
}

/// Returns the error for the limit of a bound on a column of `ty`, if it has one.
pub(super) fn check_limit(node: Node<'_>, ty: DataType<'_>) -> Option<Finding> {
    let element = Element { node, ty, functions: &[], enum_type: None };
    element.inexact().or_else(|| element.beyond_float())
}

/// Returns an error for each number in `root` that a reader or the hash would round, whatever it is for.
pub(crate) fn inexact_numbers(root: Node<'_>, invalid: &InvalidNodes) -> Vec<Finding> {
    let is_inexact = |node: &Node<'_>| number::is_rounded_by_hash(*node) && !invalid.at(*node);
    let finding = |node| inexact_number(node).help("write it as a string");
    root.descendants().filter(is_inexact).map(finding).collect()
}

fn inexact_number(node: Node<'_>) -> Finding {
    Finding::new(
        &code::INEXACT_NUMBER,
        node,
        format!("a 64-bit float would round {}", node.quoted()),
    )
    .note("the content hash reads each number as such a float, but keeps a string whole")
}

fn wrong_shape(node: Node<'_>, ty: DataType<'_>, role: Role) -> Finding {
    let subject = if role == Role::Default { "the default" } else { "the value" };
    let (message, help) = match (ty.is_array, ty.base.family()) {
        (true, _) => ("must be a list, since the column is an array", "put it between `[` and `]`"),
        (false, Family::Json | Family::JsonText) => (
            "is a list, but the column is no array",
            "to mean a list in JSON, write it as a string, such as `'[]'`",
        ),
        (false, _) => (
            "is a list, but the column is no array",
            "write one value, or give the column `array: true`",
        ),
    };
    Finding::new(&code::WRONG_TYPE, node, format!("{subject} {message}")).help(help)
}

/// A value that is no list.
struct Element<'a, 'd> {
    node: Node<'d>,
    ty: DataType<'a>,
    /// The functions that could stand in its place.
    functions: &'static [Function],
    enum_type: Option<&'a PartialEnum<'a>>,
}

impl Element<'_, '_> {
    fn finding(&self, cx: &RuleContext) -> Option<Finding> {
        let kind = self.ty.base.properties().values;
        if let (ValueKind::Integer { max }, Some(integer)) = (kind, self.node.as_i64())
            && (-max - 1..=max).contains(&integer)
        {
            return self.inexact();
        }
        match (Literal::read(self.node, self.ty), kind) {
            (None, _) => Some(self.wrong_form()),
            (Some(Literal::Number(own)), _) => {
                self.inexact().or_else(|| self.beyond_float()).or_else(|| self.number(&own))
            }
            (Some(Literal::Text(text)), ValueKind::Text) => self.text(text),
            (Some(Literal::Text(text)), ValueKind::Parsed(own)) => self.parsed(text, own, cx),
            (Some(Literal::Text(text)), ValueKind::Label) => self.label(text, cx),
            (Some(Literal::Text(text)), _) if text != "NaN" && self.ty.modifier.is_some() => Some(
                self.invalid().help("remove `precision` and `scale`, or write a finite number"),
            ),
            (Some(_), _) => None,
        }
    }

    fn invalid(&self) -> Finding {
        let message = format!("{} is no value of the type `{}`", self.node.quoted(), self.ty);
        Finding::new(&code::INVALID_LITERAL, self.node, message)
    }

    fn rounded(&self, how: &str) -> Finding {
        let message = format!("the type `{}` {how}", self.ty);
        Finding::new(&code::ROUNDED_LITERAL, self.node, message)
            .help("write the value as it is stored, or widen the type")
    }

    fn with_quotes(&self, finding: Finding) -> Finding {
        let text = self.node.redacted();
        let fix = Suggestion::set_value(self.node, format!("\"{text}\""), text.as_ref().into());
        finding.help("put quotes around it").fix(fix.with_basis(Basis::TypeConversion))
    }

    fn wrong_form(&self) -> Finding {
        match self.ty.base.properties().values {
            ValueKind::Integer { .. } => self.invalid().help("write a whole number"),
            ValueKind::Numeric | ValueKind::Float(_) => self.invalid().help("write a number"),
            ValueKind::Boolean => self.invalid().help("write `true` or `false`, without quotes"),
            ValueKind::Text | ValueKind::Parsed(_) | ValueKind::Label => {
                self.with_quotes(self.invalid())
            }
        }
    }

    fn inexact(&self) -> Option<Finding> {
        // A smaller integer is exact, and v15.0 takes it however it is written.
        let may_be_inexact = match self.ty.base.properties().values {
            ValueKind::Integer { max } => max > i32::MAX.into(),
            ValueKind::Numeric | ValueKind::Float(_) => true,
            ValueKind::Text | ValueKind::Boolean | ValueKind::Parsed(_) | ValueKind::Label => false,
        };
        if !may_be_inexact || !number::is_rounded_by_hash(self.node) {
            return None;
        }
        let finding = inexact_number(self.node);
        let written = self.node.redacted();
        let can_be_quoted = match self.ty.base.family() {
            Family::Integer => written.parse::<i64>().is_ok_and(|own| own.to_string() == written),
            _ => number::parse(&written).is_some(),
        };
        Some(if can_be_quoted {
            self.with_quotes(finding)
        } else {
            finding.help("write it as a string, in plain digits")
        })
    }

    fn beyond_float(&self) -> Option<Finding> {
        let ValueKind::Float(width) = self.ty.base.properties().values else { return None };
        let help = "write a number that is neither too large for the type, nor too close to zero";
        (!width.has_in_range(&number::read(self.node)?)).then(|| self.invalid().help(help))
    }

    fn number(&self, written: &BigDecimal) -> Option<Finding> {
        let (stored, sizes) = (number::round(written, self.ty.scale()?), self.ty.sizes());
        if !sizes.contains(&Sizes::between(stored.clone(), stored.clone())) {
            let [min, max] = [sizes.min?, sizes.max?].map(|end| quote(&number::to_text(&end)));
            return Some(self.invalid().note(format!("the type holds {min} to {max}")));
        }
        let how = || format!("rounds this to {}", quote(&number::to_text(&stored)));
        (stored != *written).then(|| self.rounded(&how()))
    }

    fn text(&self, text: &str) -> Option<Finding> {
        if text.contains('\0') {
            return Some(self.invalid().note("PostgreSQL cannot store a NUL character"));
        }
        let limit = self.ty.max_length()? as usize;
        let length = text.trim_end_matches(' ').chars().count();
        if length > limit {
            let note = format!("it has {}", count(length, "character"));
            return Some(
                self.invalid().help("shorten it, or raise the column's `length`").note(note),
            );
        }
        let loses_spaces = self.ty.base.family() == Family::Text && text.chars().count() > limit;
        loses_spaces.then(|| self.rounded("cuts off spaces at the end of this"))
    }

    fn parsed(&self, text: &str, own: &Notation, cx: &RuleContext) -> Option<Finding> {
        match (own.parse)(text) {
            Ok(_) => {
                let precision = usize::from(self.ty.seconds_precision()?);
                let how =
                    || format!("keeps {} of the fraction of a second", count(precision, "digit"));
                (notation::fraction_digits(text) > precision).then(|| self.rounded(&how()))
            }
            Err(Mistake::Invalid(help)) => Some(self.invalid().help(help)),
            Err(Mistake::Malformed) => Some(match meant_function(text, self.functions, cx) {
                Some((name, basis)) => self.invalid().suggest(self.node, name, basis),
                None => self.invalid().help(own.help),
            }),
        }
    }

    fn label(&self, text: &str, cx: &RuleContext) -> Option<Finding> {
        let own = self.enum_type.filter(|own| own.lacks(text))?;
        let (name, values) = (own.name?, || own.value_names().map(|value| value.value));
        let message = format!("the enum {} has no value {}", quote(name.value), self.node.quoted());
        let expected = Some(quoted_list(values(), "or")).filter(|list| !list.is_empty());
        let finding = Finding::new(&code::INVALID_LITERAL, self.node, message)
            .related(name, "the enum")
            .maybe_note(expected.map(|list| format!("expected {list}")));
        Some(finding.guess(self.node, cx.speller.nearest(text, values())))
    }
}

/// Returns the one of `functions` that `text` is a misspelling of, or another tool's word for.
fn meant_function(
    text: &str,
    functions: &[Function],
    cx: &RuleContext,
) -> Option<(&'static str, Basis)> {
    let synonym = match &*normalize_word(text) {
        "now" | "currenttime" | "localtime" | "localtimestamp" => {
            functions.first().copied().filter(|&first| first != Function::RandomUuid)
        }
        "today" => Some(Function::CurrentDate),
        "genrandomuuid" | "uuidgeneratev4" | "uuidv4" | "uuid" => Some(Function::RandomUuid),
        _ => None,
    };
    if let Some(function) = synonym {
        return functions.contains(&function).then(|| (function.name(), Basis::Guess));
    }
    // No two names are so alike that a fix which is safe for one could mean the other.
    let near = cx.speller.nearest(text, functions.iter().map(|function| function.name()))?;
    Some((near, Basis::SoleCandidate))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_function_of_the_type_is_suggested() {
        let clock = [Function::CurrentDate, Function::CurrentTimestamp];
        let meant = |text, functions| meant_function(text, functions, &RuleContext::default());
        assert_eq!(meant("now()", &clock), Some(("current_date", Basis::Guess)));
        assert_eq!(meant("CURRENT_DATE", &clock), Some(("current_date", Basis::SoleCandidate)));
        assert_eq!(meant("uuid()", &[Function::RandomUuid]), Some(("random_uuid", Basis::Guess)));
        assert_eq!([meant("uuid()", &clock), meant("now", &[Function::RandomUuid])], [None; 2]);
    }
}
