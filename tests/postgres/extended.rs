//! The tests of version v16.0.

mod conversions;
mod costs;
mod creation;
mod ddl;
mod migrations;
mod notations;
mod online;
mod rows;
mod squawk;
