//! The build script of `bfloo-spec`.

use std::collections::BTreeMap;
use std::env;
use std::process::ExitCode;

use quote::quote;

use super::compiler::Compiler;
use super::constants;
use super::output::Output;
use crate::error::{Error, ErrorKind, Problem, Result};
use crate::prepare::Stored;
use crate::resolver::Resolver;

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
        ("constants.rs".to_owned(), constants::source(&output.files, "tree")),
        ("gates.rs".to_owned(), gates(&output)),
    ]);
    files.extend(output.files().map(|(path, text)| (format!("tree/{path}"), text.to_owned())));
    Output { files, ..output }.write(out_dir)
}

/// An expression of a list with the path of each schema and its text for a `Gate`.
fn gates(output: &Output) -> String {
    let gate = |(path, text): (&str, &str)| {
        let graph = Resolver::new()
            .in_memory([("schema.json".into(), text.into())])
            .load("schema.json")
            .ok()?;
        let prepared = serde_json::to_string(&Stored::of(&graph)?).ok()?;
        Some(quote!((#path, #prepared)))
    };
    let gates = output.files().filter(|(path, _)| *path != "smap.json").filter_map(gate);
    quote!(&[#(#gates),*]).to_string()
}
