//! The library, through its public API.

#![cfg(test)]

mod aliases;
mod compatibility;
mod custom;
mod defaults;
mod diff;
mod explanation;
mod extended;
#[path = "../support/extended_snapshots/mod.rs"]
mod extended_snapshots;
mod fixes;
mod formats;
mod growth;
mod hash;
mod headers;
mod help_messages;
mod histories;
mod included;
mod indent_recovery;
#[path = "../support/invariants.rs"]
mod invariants;
mod layers;
mod limits;
mod map;
mod mistakes;
mod new_entries;
mod project;
#[path = "../support/project_fixture.rs"]
mod project_fixture;
mod properties;
mod rules;
mod saving;
mod schemas;
mod secrets;
mod shop;
mod single_values;
#[path = "../support/snapshots.rs"]
mod snapshots;
mod structure_only;
mod typed_project;
mod types;
mod writing;
mod yaml;
