//! The build script of `bfloo-spec`.

use std::collections::BTreeMap;
use std::env;
use std::process::ExitCode;

use quote::{format_ident, quote};
use spec_schema::__private::precompile;
use spec_schema::{Error, ErrorKind, Problem, Resolver};

use crate::Result;
use crate::compiler::Compiler;
use crate::output::Output;

/// The file in `OUT_DIR` from which the macro learns the schemas and their types.
pub const INDEX_FILE: &str = "index.json";

const BASE_URL_VARIABLE: &str = "BFLOO_SPEC_BASE_URL";
const DEFAULT_BASE_URL: &str = "https://bfloo-spec.invalid";

/// Compiles the folder `source` into `OUT_DIR`, and tells Cargo how it went.
pub fn embed(source: &str) -> ExitCode {
    println!("cargo::rerun-if-changed={source}");
    println!("cargo::rerun-if-env-changed={BASE_URL_VARIABLE}");
    let Err(error) = run(source) else { return ExitCode::SUCCESS };
    for problem in error.problems() {
        println!("cargo::error={problem}");
    }
    ExitCode::FAILURE
}

fn run(source: &str) -> Result<()> {
    let fail = |message: String| -> Error { Problem::new(message).fail(ErrorKind::FileSystem) };
    let out_dir = env::var_os("OUT_DIR").ok_or_else(|| fail("OUT_DIR is not set".to_owned()))?;
    let base_url = env::var_os(BASE_URL_VARIABLE).filter(|url| !url.is_empty());
    let base_url = base_url.as_ref().map_or(DEFAULT_BASE_URL.into(), |url| url.to_string_lossy());

    let output = Compiler::new(source, base_url).deny_warnings(true).compile()?;
    for input in output.inputs.iter().filter(|input| !input.starts_with(source)) {
        println!("cargo::rerun-if-changed={}", input.display());
    }
    for warning in &output.untyped {
        println!("cargo::warning={warning}");
    }

    let index = serde_json::to_string(&output.index).map_err(|error| fail(error.to_string()))?;
    let mut files = BTreeMap::from([
        (INDEX_FILE.to_owned(), index),
        ("constants.rs".to_owned(), constants(&output.files, "tree")),
        ("precompiled.rs".to_owned(), precompiled(&output)),
    ]);
    files.extend(output.files().map(|(path, text)| (format!("tree/{path}"), text.to_owned())));
    Output { files, ..output }.write(out_dir)
}

/// Returns a Rust expression that lists the path of each schema with its text for a
/// `PrecompiledValidator`.
fn precompiled(output: &Output) -> String {
    let entry = |(path, text): (&str, &str)| {
        let graph = Resolver::new()
            .in_memory([("schema.json".into(), text.into())])
            .load("schema.json")
            .ok()?;
        let prepared = precompile(&graph)?;
        Some(quote!((#path, #prepared)))
    };
    let precompiled = output.files().filter(|(path, _)| *path != "smap.json").filter_map(entry);
    quote!(&[#(#precompiled),*]).to_string()
}

/// Returns Rust source that declares `FILES`, each file's path and bytes, and `TREE`, the same
/// files as a folder.
///
/// Each file is a named `static`. Bytes that only a `const` holds, as those of `include_dir!`
/// or `include_str!`, are copied into every crate that uses them.
fn constants(files: &BTreeMap<String, String>, folder: &str) -> String {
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
