//! Reading parameters, and building notifications and errors.

use lsp_server::{ErrorCode, Message};
use lsp_types::{LogMessageNotification, LogMessageParams, MessageType};
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(crate) type Result<T> = std::result::Result<T, RequestError>;

/// An error reply.
pub(crate) struct RequestError {
    pub code: ErrorCode,
    pub message: String,
}

impl RequestError {
    pub(crate) fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::InvalidParams, message)
    }

    pub(crate) fn refused(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::RequestFailed, message)
    }
}

/// Returns the parameter at `pointer`. Each is read on its own, so that a message is not refused
/// for lacking a field that the server does not need.
pub(crate) fn param<T: DeserializeOwned>(params: &Value, pointer: &str) -> Result<T> {
    // The cause is left out, since it could quote a secret.
    T::deserialize(params.pointer(pointer).unwrap_or(&Value::Null)).map_err(|_| {
        RequestError::invalid(format!("the parameter `{pointer}` is missing or malformed"))
    })
}

pub(crate) fn notification<N: lsp_types::Notification>(params: N::Params) -> Message {
    lsp_server::Notification::new(N::METHOD.as_str().to_owned(), params).into()
}

/// Returns a message for the editor's log.
pub(crate) fn log(kind: MessageType, message: String) -> Message {
    notification::<LogMessageNotification>(LogMessageParams { kind, message })
}
