//! The library, through its public API.

#![cfg(test)]

mod aliases;
mod compatibility;
mod custom;
mod hash;
#[path = "../support/invariants.rs"]
mod invariants;
mod limits;
mod mistakes;
mod project;
mod properties;
mod rules;
mod schemas;
mod secrets;
mod shop;
#[path = "../support/snapshots.rs"]
mod snapshots;
mod types;
mod yaml;
