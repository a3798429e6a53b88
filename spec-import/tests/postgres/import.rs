//! The tests, and what they share. Each needs `psql`, `pg_dump` and a cluster, named by `PGHOST` and
//! `PGUSER`.

mod flags;
mod round_trip;
mod scripts;

use spec::{Changes, DiffOptions, Input};
use spec_import::{Dump, ImportOptions};

fn read(bytes: impl AsRef<[u8]>) -> Dump {
    Dump::read("dump.sql", bytes.as_ref()).unwrap()
}

fn file(text: &str) -> Input {
    Input::read("file.yml", text.as_bytes()).unwrap()
}

/// Returns the changes from the `schema` of `dump` to `new`.
fn drift(dump: &Dump, schema: &str, new: &Input) -> Changes {
    let options = ImportOptions::default().target_schema(schema);
    dump.diff(new, None, &options, &DiffOptions::default()).unwrap().0
}
