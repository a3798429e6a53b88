//! TOML, through the spanned tree of `toml`.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::builder::{Builder, Result};
use super::scalar::{self, Scalar};
use crate::number::Number;
use crate::parse_error::{Cause, ParseError};
use crate::span::Span;
use crate::tree::{SlotKind, Tree};

pub(super) fn read(text: &str) -> Result<Tree> {
    let root = DeTable::parse(text).map_err(|error| explain(text, &error))?;
    let mut builder = Builder::new(text);
    table(&mut builder, root.get_ref(), Span::new(0..text.len()))?;
    Ok(builder.finish())
}

fn explain(text: &str, error: &toml::de::Error) -> ParseError {
    let range = error.span().unwrap_or_default();
    let start = text.floor_char_boundary(range.start);
    let span = Span::new(start..text.ceil_char_boundary(range.end.max(start).min(text.len())));
    match error.message() {
        "duplicate key" => ParseError::new(Cause::RepeatedKey, span, "this key is given twice")
            .help("remove one of the two"),
        message if message.contains("recurs") => ParseError::new(
            Cause::Limit,
            span,
            "tables and arrays are nested deeper than TOML's limit of 80 levels",
        ),
        message => ParseError::new(Cause::Syntax, span, format!("invalid TOML: {message}")),
    }
}

// The builder's limit on depth bounds this recursion.
fn table(builder: &mut Builder<'_>, entries: &DeTable<'_>, span: Span) -> Result {
    builder.open(SlotKind::Map, span.start as usize)?;
    let mut entries: Vec<_> = entries.iter().collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    for (key, inner) in entries {
        builder.string(Span::new(key.span()), key.get_ref())?;
        value(builder, inner)?;
    }
    builder.close(Some(span.end as usize));
    Ok(())
}

fn value(builder: &mut Builder<'_>, written: &Spanned<DeValue<'_>>) -> Result {
    let span = Span::new(written.span());
    let scalar = match written.get_ref() {
        DeValue::String(text) => return builder.string(span, text),
        DeValue::Datetime(time) => return builder.string(span, &time.to_string()),
        DeValue::Table(entries) => return table(builder, entries, span),
        DeValue::Array(items) => {
            builder.open(SlotKind::List, span.start as usize)?;
            items.iter().try_for_each(|item| value(builder, item))?;
            builder.close(Some(span.end as usize));
            return Ok(());
        }
        DeValue::Boolean(flag) => Scalar::Bool(*flag),
        DeValue::Integer(integer) => match i64::from_str_radix(integer.as_str(), integer.radix()) {
            Ok(integer) => Scalar::Number(Number::Integer(integer)),
            Err(_) => {
                return Err(ParseError::new(
                    Cause::Syntax,
                    span,
                    "invalid TOML: an integer has at most 64 bits",
                )
                .into());
            }
        },
        DeValue::Float(float) => scalar::float(float.as_str().parse().unwrap_or(f64::NAN)),
    };
    builder.typed(span, scalar);
    Ok(())
}
