//! The few parts of the protocol that are read. What is written is built as JSON.

use lsp_server::ErrorCode;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub(super) type Reply<T = Value> = Result<T, Failure>;

/// An error reply.
pub(super) struct Failure(pub ErrorCode, pub String);

/// Both from 0; the character is in the units of the agreed encoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Position {
    pub line: usize,
    pub character: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Deserialize)]
pub(super) struct Change {
    pub range: Option<Range>,
    pub text: String,
}

impl Failure {
    pub(super) fn invalid(message: impl Into<String>) -> Self {
        Self(ErrorCode::InvalidParams, message.into())
    }

    pub(super) fn refused(message: impl Into<String>) -> Self {
        Self(ErrorCode::RequestFailed, message.into())
    }
}

/// The parameter at `pointer`.
pub(super) fn param<T: DeserializeOwned>(params: &Value, pointer: &str) -> Reply<T> {
    // The cause is left out, since it could quote a secret.
    T::deserialize(params.pointer(pointer).unwrap_or(&Value::Null))
        .map_err(|_| Failure::invalid(format!("the parameter `{pointer}` is missing or malformed")))
}
