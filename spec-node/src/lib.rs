//! The Node-API addon inside the npm package. `lib/` wraps it in the package's interface.
//!
//! Files and reports cross the boundary as JSON text. `JSON.parse` builds objects faster than
//! Node-API calls do, and takes `__proto__` for an ordinary key. Every export catches panics.

#![expect(clippy::needless_pass_by_value, reason = "`napi` passes owned arguments")]
#![expect(clippy::missing_errors_doc, reason = "the package's types document what throws")]

mod arguments;
pub mod dialect;
pub mod diff;
pub mod files;
pub mod project;
pub mod report;
pub mod schema;
mod value;

/// Panics, so that a test can show that a panic does not end the host.
///
/// # Panics
///
/// Always panics.
#[cfg(feature = "test-panic")]
#[napi_derive::napi(catch_unwind)]
pub fn panic_for_test() {
    panic!("a test asked for this panic");
}
