//! What a valid snapshot means: as SQL, and as a picture.

mod diagram;
mod quoting;
mod sql;
mod tables;

pub(crate) use diagram::diagram;
pub(crate) use sql::sql;
pub(crate) use tables::Snapshot;
