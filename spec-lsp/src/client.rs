//! [`Client`]: what the editor has said that it can do.

use lsp_types::MarkupKind;
use serde_json::Value;

use crate::protocol::param;

#[derive(Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a capability")]
pub(crate) struct Client {
    pub has_code_action_literals: bool,
    pub has_prepare_rename: bool,
    pub has_nested_symbols: bool,
    pub has_markdown_hover: bool,
    pub has_file_watchers: bool,
}

impl Client {
    /// Reads the parameters of `initialize`.
    pub(crate) fn new(params: &Value) -> Self {
        let capabilities = &params["capabilities"];
        let has = |pointer| param(capabilities, pointer).unwrap_or(false);
        let hover_formats: Vec<MarkupKind> =
            param(capabilities, "/textDocument/hover/contentFormat").unwrap_or_default();
        Self {
            has_code_action_literals: capabilities
                .pointer("/textDocument/codeAction/codeActionLiteralSupport")
                .is_some_and(Value::is_object),
            has_prepare_rename: has("/textDocument/rename/prepareSupport"),
            has_nested_symbols: has(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
            has_markdown_hover: hover_formats.contains(&MarkupKind::Markdown),
            has_file_watchers: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
        }
    }
}
