//! Imports of scripts and dumps that need no server.

#![cfg(test)]

mod content;
mod drift;
mod errors;
mod input;
mod update;

use spec::{Input, Report};
use spec_import::{Dump, Import, ImportOptions};

fn dump(sql: impl AsRef<[u8]>) -> Dump {
    Dump::read("shop.sql", sql.as_ref()).unwrap()
}

fn try_import(sql: impl AsRef<[u8]>) -> Result<Import, Report> {
    dump(sql).import(&ImportOptions::default())
}

fn import(sql: impl AsRef<[u8]>) -> Import {
    try_import(sql).unwrap()
}

fn file(text: &str) -> Input {
    Input::read("shop.yml", text.as_bytes()).unwrap()
}

/// Returns the line and the message of each diagnostic.
fn messages(report: &Report) -> String {
    let lines = report.diagnostics().iter();
    lines
        .map(|own| format!("{}: {}\n", own.line().unwrap_or(0), own.message()))
        .collect::<Vec<_>>()
        .concat()
}

/// Returns the SQL of the imported file, from its first statement that creates something.
fn sql_of(import: &Import) -> String {
    let sql = file(import.yaml()).sql(None).unwrap();
    sql[sql.find("CREATE").unwrap_or(sql.len())..].to_owned()
}
