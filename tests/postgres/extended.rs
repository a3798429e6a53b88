//! The tests of version v16.0.

mod conversions;
mod creation;
mod ddl;
mod migrations;
mod notations;
mod rows;
