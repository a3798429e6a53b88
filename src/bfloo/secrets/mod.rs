//! Which values of a bfloo file no output may show.

mod by_name;
mod config;

pub(super) use by_name::by_name;
pub(super) use config::in_config;
