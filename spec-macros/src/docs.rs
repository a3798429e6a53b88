//! Doc comments from the descriptions in schemas.

use proc_macro2::TokenStream;
use quote::quote;
use spec_schema::__private::{Docs, Field, markdown_text};

/// Returns `text` on one line, escaped for a doc comment.
pub(crate) fn inline(text: &str) -> String {
    markdown_text(text).join(" ")
}

/// Returns doc attributes with the description, or else the Markdown `fallback`, and then the
/// default.
pub(crate) fn attributes(docs: &Docs, fallback: &str) -> TokenStream {
    let description = docs.full_description().filter(|text| !text.trim().is_empty());
    let mut lines = description.as_deref().map_or_else(|| vec![fallback.to_owned()], markdown_text);
    if let Some(default) = &docs.default {
        lines.extend([String::new(), format!("Left out, it means {}.", inline(default))]);
    }
    quote!(#(#[doc = #lines])*)
}

pub(crate) fn of_field(field: &Field) -> TokenStream {
    attributes(&field.docs, &format!("The property {}.", inline(&field.key)))
}
