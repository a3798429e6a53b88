//! A tree from a `serde_json::Value`.

use serde_json::Value;

use super::builder::{Builder, Result};
use super::scalar::Scalar;
use crate::number::Number;
use crate::slot::Form;
use crate::span::Span;
use crate::tree::Tree;

/// There is no text, so each node spans its own id, which orders and nests spans all the same.
pub(super) fn read(value: &Value) -> Result<Tree> {
    let mut builder = Builder::new("");
    add(&mut builder, value)?;
    Ok(builder.finish())
}

fn next_span(builder: &Builder<'_>) -> Span {
    Span { start: builder.next_id(), end: builder.next_id().saturating_add(1) }
}

// The builder's limit on depth bounds this recursion.
fn add(builder: &mut Builder<'_>, value: &Value) -> Result {
    let span = next_span(builder);
    match value {
        Value::Null => _ = builder.typed(span, Scalar::Null),
        Value::Bool(value) => _ = builder.typed(span, Scalar::Bool(*value)),
        Value::Number(number) => {
            _ = builder
                .typed(span, Number::from_json(number).map_or(Scalar::NotFinite, Scalar::Number));
        }
        Value::String(text) => builder.string(span, text)?,
        Value::Array(items) => {
            builder.open(Form::List, span.start as usize)?;
            items.iter().try_for_each(|item| add(builder, item))?;
            builder.close(Some(builder.next_id() as usize));
        }
        Value::Object(members) => {
            builder.open(Form::Map, span.start as usize)?;
            for (key, value) in members {
                builder.string(next_span(builder), key)?;
                add(builder, value)?;
            }
            builder.close(Some(builder.next_id() as usize));
        }
    }
    Ok(())
}
