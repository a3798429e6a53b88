//! Files without findings. The schemas alone cannot give those, since they lack the rules.

mod project;
mod tables;

use fastrand::Rng;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::{Kind, Report, Schema};

impl<T: DeserializeOwned> Schema<T> {
    /// Endless plausible files that have no findings in either dialect. The same seed gives the same
    /// files. This needs the feature `sample`.
    ///
    /// ```
    /// for stored in spec::postgresql::v15_0::stored().samples(1).take(3) {
    ///     assert!(!stored?.tables.is_empty());
    /// }
    /// # Ok::<(), spec::Report>(())
    /// ```
    ///
    /// Each is validated. For an engine other than PostgreSQL that fails, and the report comes instead.
    pub fn samples(&self, seed: u64) -> impl Iterator<Item = Result<T, Report>> {
        let mut rng = Rng::with_seed(seed);
        std::iter::repeat_with(move || {
            self.parse(file(self.kind(), self.version().unwrap_or("v15.0"), &mut rng).to_string())
        })
    }
}

fn file(kind: Kind, version: &str, rng: &mut Rng) -> Value {
    match kind {
        Kind::Config => project::config(rng),
        Kind::Manifest => project::manifest(version, rng),
        Kind::Tables => tables::tables(rng),
        Kind::Stored => json!({"description": "The first tables", "tables": tables::tables(rng)}),
        Kind::Working => {
            let snapshot = json!({"label": format!("v1.{}.0", rng.u8(..10)), "engine-version": version, "tables": tables::tables(rng)});
            json!({"schema": {"name": pick(rng, &project::SCHEMAS)}, "snapshot": snapshot})
        }
    }
}

/// One of `options`. Unlike `Rng::choice`, it is the same on every machine.
fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[usize::from(rng.u16(..)) % options.len()]
}
