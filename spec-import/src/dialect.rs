//! Recognises input that is not plain SQL for PostgreSQL, so that an error can say what it is.

use spec::import::codes;
use spec_document::words::quote;
use squawk_lexer::TokenKind;

use crate::error::{Error, Place};
use crate::syntax::tokens;

pub(crate) const MYSQL: &str = "MySQL";
const SQLITE: &str = "SQLite";
const SQL_SERVER: &str = "SQL Server";
const ORACLE: &str = "Oracle";

/// Returns the error for a script in the dialect of `database`.
pub(crate) fn error(place: impl Into<Place>, database: &str, evidence: &str) -> Error {
    let evidence = if evidence == "`" { "the backtick".to_owned() } else { quote(evidence) };
    let message = format!("this is SQL for {database}, as {evidence} shows");
    Error::new(codes::UNSUPPORTED_DUMP, place, message).help(
        "only PostgreSQL is imported; convert the database first, and run `pg_dump --schema-only`",
    )
}

/// Returns the databases that have the type `name`, if PostgreSQL has not.
pub(crate) fn of_type(name: &str) -> Option<&'static str> {
    match name {
        "tinyint" | "datetime" => Some("MySQL or SQL Server"),
        "mediumint" | "tinytext" | "mediumtext" | "longtext" | "mediumblob" | "longblob" => {
            Some(MYSQL)
        }
        "nvarchar" | "ntext" | "datetime2" | "datetimeoffset" | "uniqueidentifier" => {
            Some(SQL_SERVER)
        }
        "varchar2" | "nvarchar2" => Some(ORACLE),
        _ => None,
    }
}

/// Returns the database whose syntax a `statement` has, and the token that shows it. The statement
/// has failed to parse, so a word that is also a usual name is evidence only in its place.
pub(crate) fn of_statement(statement: &str) -> Option<(&'static str, &str)> {
    let all: Vec<_> = tokens(statement).collect();
    all.iter().enumerate().find_map(|(position, &(kind, text))| {
        let next = all.get(position + 1).map_or("", |&(_, text)| text);
        let database = match (kind, &*text.to_ascii_lowercase(), &*next.to_ascii_lowercase()) {
            (TokenKind::Backtick, ..)
            | (_, "auto_increment" | "unsigned", _)
            | (_, "engine" | "charset", "=") => MYSQL,
            (_, "delimiter", _) if position == 0 => MYSQL,
            (_, "use", _) if position == 0 && next != "[" && next != "`" => "MySQL or SQL Server",
            (_, "pragma", _) if position == 0 => SQLITE,
            (_, "autoincrement" | "sqlite_sequence", _) | (_, "without", "rowid") => SQLITE,
            (_, "clustered" | "nonclustered" | "ansi_nulls", _)
            | (_, "go", "" | "create" | "set") => SQL_SERVER,
            (_, "identity", "(")
                if position > 0 && !all[position - 1].1.eq_ignore_ascii_case("as") =>
            {
                SQL_SERVER
            }
            (_, "table" | "use", "[") => return Some((SQL_SERVER, next)),
            (_, "pctfree" | "nocache", _) => ORACLE,
            (TokenKind::Ident, "varchar2" | "nvarchar", "(") => {
                of_type(&text.to_ascii_lowercase())?
            }
            _ => return None,
        };
        Some((database, text))
    })
}

/// Returns the error for a file that starts with `head`, if that is no text but a known format.
pub(crate) fn binary_format(head: &[u8]) -> Option<Error> {
    const RESTORE: &str = "`pg_restore --schema-only --file=- ARCHIVE` prints it as plain SQL";
    const UNPACK: &str = "unpack it into standard input";
    let (what, help) = match head {
        [b'P', b'G', b'D', b'M', b'P', ..] => ("a dump in pg_dump's custom format", RESTORE),
        _ if head.starts_with(b"toc.dat\0") => ("a dump in pg_dump's tar format", RESTORE),
        _ if head.starts_with(b"SQLite format 3\0") => {
            ("a database of SQLite", "only PostgreSQL is imported")
        }
        [0x1F, 0x8B, ..] => ("compressed with gzip", UNPACK),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => ("compressed with zstd", UNPACK),
        [0x04, 0x22, 0x4D, 0x18, ..] => ("compressed with LZ4", UNPACK),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => ("compressed with xz", UNPACK),
        [b'B', b'Z', b'h', ..] => ("compressed with bzip2", UNPACK),
        [b'P', b'K', 3, 4, ..] => ("a ZIP archive", UNPACK),
        _ => return None,
    };
    Some(Error::new(codes::UNSUPPORTED_DUMP, Place::File, format!("the file is {what}")).help(help))
}

/// Returns whether a file that starts with `text` is SQL, and so neither YAML nor JSON.
pub(crate) fn starts_like_sql(text: &str) -> bool {
    #[rustfmt::skip]
    const COMMANDS: [&str; 14] = [
        "alter", "begin", "comment", "copy", "create", "do", "drop", "grant", "insert", "pragma",
        "select", "set", "start", "use",
    ];
    let mut rest = text.trim_start();
    // YAML starts a document with three dashes, and JSONC has block comments too.
    if let Some(after) = rest.strip_prefix("---").filter(|after| !after.starts_with('-')) {
        rest = after.trim_start();
    }
    while let Some((_, after)) = rest.strip_prefix("/*").and_then(|own| own.split_once("*/")) {
        rest = after.trim_start();
    }
    let (word, after) =
        rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
    let is_command = COMMANDS.iter().any(|command| command.eq_ignore_ascii_case(word))
        && after.starts_with(|c: char| c.is_whitespace() || c == ';')
        && !after.trim_start().starts_with(':');
    is_command || (rest.starts_with("--") && rest != "---") || rest.starts_with(['\\', ';'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dialect_is_known_by_what_only_it_has() {
        for (statement, expected) in [
            ("CREATE TABLE `t` (a int)", Some(MYSQL)),
            ("CREATE TABLE t (a int) ENGINE=InnoDB", Some(MYSQL)),
            ("PRAGMA foreign_keys=OFF", Some(SQLITE)),
            ("CREATE TABLE t (a integer PRIMARY KEY AUTOINCREMENT)", Some(SQLITE)),
            ("CREATE TABLE [dbo].[t] (a int)", Some(SQL_SERVER)),
            ("CREATE TABLE t (a int IDENTITY(1,1))", Some(SQL_SERVER)),
            ("CREATE TABLE t (a VARCHAR2(9 BYTE))", Some(ORACLE)),
            ("CREATE TABLE t (engine text pragma int, go int, use text)", None),
            (
                "CREATE TABLE t (a int GENERATED ALWAYS AS IDENTITY (START 1) b text DEFAULT '`')",
                None,
            ),
        ] {
            assert_eq!(of_statement(statement).map(|found| found.0), expected, "{statement}");
        }
    }

    #[test]
    fn sql_is_told_from_a_snapshot_by_its_start() {
        for sql in [
            "--\n-- dump",
            "\n create table",
            "BEGIN;",
            "/* a */ SET a",
            "\\restrict a",
            "---\n-- a",
            "-----",
        ] {
            assert!(starts_like_sql(sql), "{sql}");
        }
        for other in [
            "",
            "---",
            "---\ntables: []",
            "- id: 1",
            "# create x",
            "/* a */ {}",
            "set : 1",
            "comment: a",
        ] {
            assert!(!starts_like_sql(other), "{other}");
        }
    }
}
