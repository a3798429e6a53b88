//! Compiles `schemas-src` into `OUT_DIR`, where the library and its macro pick it up.

fn main() -> std::process::ExitCode {
    spec_build::__private::embed("schemas-src")
}
