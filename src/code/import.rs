//! Codes for a dump or a script of SQL that is imported.

/// Builds an example in which a script with these lines is imported.
macro_rules! script {
    ($($line:literal),+) => {
        concat!("# run: import shop.sql\n# file: shop.sql\n", $($line, "\n"),+)
    };
}

codes! {
    NOT_IMPORTED: Warning "not-imported",
    "A snapshot cannot hold something that the database has",
    "The format has no views, triggers, functions, partitions or types of extensions, and no value \
     in it is SQL. What does not fit is left out whole, with all that depends on it. It stays in the \
     database: a comparison with the dump does not count it, so no migration drops it. A database \
     that is created from the snapshot lacks it, so keep it in a script of your own.",
    wrong: script!("CREATE TABLE users (email text);", "CREATE INDEX ON users (lower(email));"),
    right: script!("CREATE TABLE users (email text);", "CREATE INDEX ON users (email);");

    UNSUPPORTED_STATEMENT: Error "unsupported-statement",
    "A statement could change a table in a way that the import does not follow",
    "The import reads statements that create and add, and runs nothing. After one that drops, renames \
     or runs code, only PostgreSQL knows the result. Load the script into an empty database, and \
     import what `pg_dump --schema-only` prints for that.",
    wrong: script!("CREATE TABLE users (mail text);", "ALTER TABLE users RENAME mail TO email;"),
    right: script!("CREATE TABLE users (email text);");

    UNSUPPORTED_DUMP: Error "unsupported-dump",
    "The input is not plain SQL for one PostgreSQL database",
    "It is in the dialect of another database, in one of pg_dump's archive formats, or compressed, \
     or it has several databases. `pg_restore --schema-only --file=- ARCHIVE` prints an archive as \
     plain SQL.",
    wrong: script!("CREATE TABLE users (id int AUTO_INCREMENT) ENGINE=InnoDB;"),
    right: script!("CREATE TABLE users (id serial);");

    INCOMPLETE_DUMP: Error "incomplete-dump",
    "A dump stops before its end",
    "pg_dump has failed, or the file has been cut. Keys and indexes come last in a dump, so they would \
     seem to be missing from the database. Dump it again.",
    wrong: script!("CREATE TABLE users (email text);", "COPY users FROM stdin;", "a@a.example"),
    right: script!("CREATE TABLE users (email text);", "COPY users FROM stdin;", "a@a.example", "\\.");
}
