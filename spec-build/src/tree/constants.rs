//! The Rust constants that embed the output tree.

use std::collections::BTreeMap;

use quote::{format_ident, quote};

/// Source that declares `FILES`, each file's path and bytes, and `TREE`, the same as a folder.
///
/// Each file is a named `static`. Bytes that only a `const` holds, as those of `include_dir!`
/// or `include_str!`, are copied into every crate that uses them.
pub(crate) fn source(files: &BTreeMap<String, String>, folder: &str) -> String {
    let paths: Vec<_> = files.keys().collect();
    let names: Vec<_> = (0..files.len()).map(|index| format_ident!("FILE_{index}")).collect();
    let included: Vec<_> = files.keys().map(|path| format!("{folder}/{path}")).collect();
    quote! {
        #(static #names: [u8; include_bytes!(#included).len()] = *include_bytes!(#included);)*
        const FILES: &[(&str, &[u8])] = &[#((#paths, &#names)),*];
        static TREE: Dir<'static> = Dir::new("", &[#(DirEntry::File(File::new(#paths, &#names))),*]);
    }
    .to_string()
}
