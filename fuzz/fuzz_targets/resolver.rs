//! Any files resolve or are refused, and a resolved schema needs no other file.

#![no_main]

use spec_schema::{Error, ErrorKind, Resolved, Resolver};

/// NUL bytes divide `bytes` into the files `a.json`, `b.json` and `c.json`.
fn resolve(bytes: &[u8]) -> Result<Resolved, Error> {
    let files = ["a.json", "b.json", "c.json"].into_iter().zip(bytes.split(|&byte| byte == 0));
    let files = files.map(|(name, bytes)| (name.into(), bytes.to_vec()));
    Resolver::new().in_memory(files).resolve("schemas/a.json")
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(resolved) = resolve(bytes)
        && let Err(error) = resolve(resolved.as_str().as_bytes())
    {
        assert!(
            error.kind() != ErrorKind::NotFound && !error.to_string().contains("unresolved"),
            "{error}\n{}",
            resolved.as_str()
        );
    }
});
