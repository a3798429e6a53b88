//! TOML, through the spanned tree of `toml`.

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use super::builder::{Builder, Result};
use super::scalar::{self, Scalar};
use crate::number::Number;
use crate::parse_error::{Cause, ParseError};
use crate::span::Span;
use crate::tree::{SlotKind, Tree};

/// The most levels of brackets, and the most parts of a dotted key.
const MAX_NESTING: usize = 80;

pub(super) fn read(text: &str) -> Result<Tree> {
    check_nesting(text)?;
    let root = DeTable::parse(text).map_err(|error| explain(text, &error))?;
    let mut builder = Builder::new(text);
    table(&mut builder, root.get_ref(), Span::new(0..text.len()))?;
    Ok(builder.finish())
}

/// Refuses what would overflow the parser's stack. The parser has the same limit, but any crate in
/// the build can remove that with the feature `unbounded`.
fn check_nesting(text: &str) -> Result {
    let (mut closers, mut dots) = (Vec::new(), 0);
    for token in Source::new(text).lex() {
        match token.kind() {
            TokenKind::LeftSquareBracket => closers.push(TokenKind::RightSquareBracket),
            TokenKind::LeftCurlyBracket => closers.push(TokenKind::RightCurlyBracket),
            TokenKind::Dot => dots += 1,
            TokenKind::Equals | TokenKind::Comma | TokenKind::Newline => dots = 0,
            kind => _ = closers.pop_if(|closer| *closer == kind),
        }
        if closers.len() > MAX_NESTING || dots >= MAX_NESTING {
            let message = format!(
                "tables and arrays are nested deeper than TOML's limit of {MAX_NESTING} levels"
            );
            let span = Span::new(token.span().start()..token.span().end());
            return Err(ParseError::new(Cause::Limit, span, message).into());
        }
    }
    Ok(())
}

fn explain(text: &str, error: &toml::de::Error) -> ParseError {
    let range = error.span().unwrap_or_default();
    let start = text.floor_char_boundary(range.start);
    let span = Span::new(start..text.ceil_char_boundary(range.end.max(start).min(text.len())));
    match error.message() {
        "duplicate key" => ParseError::new(Cause::RepeatedKey, span, "this key is given twice")
            .help("remove one of the two"),
        message => ParseError::new(Cause::Syntax, span, format!("invalid TOML: {message}")),
    }
}

// The builder's limit on depth bounds this recursion.
fn table(builder: &mut Builder<'_>, entries: &DeTable<'_>, span: Span) -> Result {
    builder.open(SlotKind::Map, span.start as usize)?;
    let mut entries: Vec<_> = entries.iter().collect();
    entries.sort_unstable_by_key(|(key, _)| key.span().start);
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
        DeValue::Datetime(written) => {
            // TOML 1.1 may leave out the seconds, which JSON Schema's formats require.
            let mut datetime = *written;
            if let Some(time) = &mut datetime.time {
                time.second.get_or_insert(0);
            }
            return builder.string(span, &datetime.to_string());
        }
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
        DeValue::Float(float) => {
            let number = float.as_str().parse().unwrap_or(f64::NAN);
            let is_word = float.as_str().ends_with(['f', 'n']);
            // `inf` and `nan` are numbers, and `1e999` is an overflow as in the other formats.
            if is_word { Scalar::Number(Number::Float(number)) } else { scalar::float(number) }
        }
    };
    builder.typed(span, scalar);
    Ok(())
}
