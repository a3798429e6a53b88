//! The macros behind [`bfloo-spec`](https://docs.rs/bfloo-spec). They expand to code that uses
//! hidden items of that crate, so use them through it.

mod docs;
mod idents;
mod include;
mod modules;
#[cfg(test)]
mod tests;
mod types;

use std::path::Path;

use proc_macro::TokenStream;
use proc_macro2::Span;
use spec_build::__private::{INDEX_FILE, Index};

/// Expands what the build script compiled into a module for each engine and version, with an
/// accessor, a constant and types for each schema.
#[proc_macro]
pub fn specification(input: TokenStream) -> TokenStream {
    syn::parse_macro_input!(input as syn::parse::Nothing);
    read_index()
        .and_then(|index| modules::expand(&index))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

/// Expands the library's `include_schema!`, which puts its own path and `;` before the arguments.
#[proc_macro]
pub fn include_schema(input: TokenStream) -> TokenStream {
    let call = syn::parse_macro_input!(input as include::Call);
    call.expand().unwrap_or_else(syn::Error::into_compile_error).into()
}

fn read_index() -> syn::Result<Index> {
    let out_dir = std::env::var_os("OUT_DIR")
        .ok_or_else(|| error("OUT_DIR is not set: the build script did not run"))?;
    let path = Path::new(&out_dir).join(INDEX_FILE);
    let unreadable =
        |cause: &dyn std::fmt::Display| error(format!("cannot read {}: {cause}", path.display()));
    let text = std::fs::read_to_string(&path).map_err(|cause| unreadable(&cause))?;
    serde_json::from_str(&text).map_err(|cause| unreadable(&cause))
}

fn error(message: impl std::fmt::Display) -> syn::Error {
    syn::Error::new(Span::call_site(), message)
}
