//! Codes for a configuration, and for how the files of a project fit together.

macro_rules! config {
    ($path:literal $(, $line:literal)?) => {
        concat!("# file: ", $path,
        "\nschemas:\n  shop:\n    key: ${KEY}\n    engine: PostgreSQL\n" $(, "    ", $line, "\n")?)
    };
}

macro_rules! connection {
    ($keys:literal) => {
        concat!(
            "schemas:\n  shop:\n    key: ${KEY}\n    engine: PostgreSQL\n    envs:\n      local: {",
            $keys,
            "}\n"
        )
    };
}

macro_rules! working {
    ($snapshot:literal) => {
        concat!(
            "# file: db-schemas/shop.yml\nschema: {name: Shop}\n",
            "snapshot: {engine-version: v15.0, ",
            $snapshot,
            "}\n"
        )
    };
}

macro_rules! manifest {
    ($status:literal, $file:literal) => {
        concat!(
            "# file: .bfloo/shop/manifest.yml\nschema-id: ",
            id!(0),
            "\nsnapshots:\n",
            entry!(1, "v1", "null", $status, $file)
        )
    };
}

/// An example of a project whose working file is as its manifest recorded it, and then `$more`.
macro_rules! project {
    ($file:literal $(, $more:expr)?) => {
        concat!(config!("bfloo.yml"), working!("label: v1, tables: []"), manifest!("done",
        $file) $(, $more)?)
    };
}

/// An example of `$command` in a project whose environments have different schemas.
macro_rules! two_targets {
    ($command:literal) => {
        concat!(
            "# run: ",
            $command,
            "\n",
            config!("bfloo.yml", "envs:"),
            "      local: {host: db, db-name: shop, user: shop}\n",
            "      live: {host: db, db-name: shop, user: shop, target-schema: shop}\n",
            working!("label: v1, tables: []")
        )
    };
}

/// An example of a comparison across the snapshot `v2`, with `$more` files than that of `v1`.
macro_rules! history {
    ($($more:literal)?) => {
        concat!(
            "# run: diff v1\n", config!("bfloo.yml"), working!("label: v3, tables: []"),
            manifest!("done", "2026-05-04_v1.yml"),
            entry!(2, "v2", id!(1), "done", "2026-05-04_v2.yml"),
            entry!(3, "v3", id!(2), "draft", "current"),
            "# file: .bfloo/shop/snapshots/2026-05-04_v1.yml\ntables: []\n" $(, $more)?
        )
    };
}

/// An example of a working file of `$version`, which is checked as one of v15.0.
macro_rules! with_version {
    ($version:literal) => {
        concat!(
            "# run: validate --engine-version v15.0 example.yml\nschema: {name: Shop}\n",
            "snapshot: {label: v1, engine-version: ",
            $version,
            ", tables: []}\n"
        )
    };
}

const PROJECT: &str = project!("current");
const WITH_STORED: &str =
    project!("2026-05-04_v1.yml", "# file: .bfloo/shop/snapshots/2026-05-04_v1.yml\ntables: []\n");

codes! {
    LITERAL_SECRET: Warning "literal-secret",
    "A `key` or `password` is written out",
    "The configuration is under version control, so all who can read the repository can read the \
     secret. That holds for the fallback in `${NAME:-text}` too. Write `${NAME}`, and put the value \
     in the environment or an env file.",
    wrong: "schemas:\n  shop:\n    key: not-a-real-key\n    engine: PostgreSQL\n",
    right: "schemas:\n  shop:\n    key: ${SHOP_KEY}\n    engine: PostgreSQL\n";

    UNUSABLE_TARGET_SCHEMA: Warning "unusable-target-schema",
    "PostgreSQL cannot create the `target-schema`",
    "The name of a PostgreSQL schema has 1 to 63 bytes, and those that start with `pg_` are kept for \
     the system. In a `search_path`, `$user` stands for the role's name.",
    wrong: connection!("host: db, dbname: shop, user: shop, target-schema: pg_shop"),
    right: connection!("host: db, dbname: shop, user: shop, target-schema: shop");

    UNKNOWN_TARGET_SCHEMA: Warning "unknown-target-schema",
    "The configuration does not say which PostgreSQL schema the SQL is for",
    "`sql` aims its statements at the `target-schema` that all environments agree on. Here they \
     differ, or the value is a variable or invalid. The statements then name no schema, so they \
     change the first tables of those names that the session finds. Choose with `--env` or \
     `--target-schema`.",
    wrong: two_targets!("sql"),
    right: two_targets!("sql --env live");

    CLI_INCOMPATIBLE: Warning "cli-incompatible",
    "The bfloo CLI would refuse this, or read it differently",
    "The schemas accept specification 0.3, the bfloo CLI 0.0.1 and any mix of the two, but that CLI \
     reads only its own dialect. It is the reader of a project whose configuration is `bfloo.yml`, \
     so such a project gets this warning. `--dialect` makes the choice for other files.",
    wrong: concat!("# run: validate --dialect cli example.yml\n", connection!(
        "host: db, port: 5432, db-name: shop, user: shop, password: '${PW}', sslmode: require")),
    right: concat!("# run: validate --dialect cli example.yml\n", connection!(
        "host: db, port: 5432, db-name: shop, user: shop, password: '${PW}', ssl-mode: require"));

    UNSUPPORTED_ENGINE: Error "unsupported-engine",
    "There are no schemas for a file's engine",
    "The configuration names the engine of each schema's files. A file of an unknown engine is not \
     checked, hashed or turned into SQL, even if it would fit another engine's schemas.",
    wrong: concat!("# run: validate db-schemas/shop.yml\n# file: bfloo.yml\nschemas:\n  shop:\n",
        "    key: ${KEY}\n    engine: Oracle\n", working!("label: v1, tables: []")),
    right: concat!("# run: validate db-schemas/shop.yml\n", config!("bfloo.yml"),
        working!("label: v1, tables: []"));

    WRONG_VERSION: Error "wrong-version",
    "A file is of another version than is asked for",
    "A snapshot's version decides its schema and its content hash. So the `database-version` of its \
     manifest's entry, its own `engine-version` and `--engine-version` must agree.",
    wrong: with_version!("v14.0"),
    right: with_version!("v15.0");

    NO_PROJECT: Error "no-project",
    "The folder is not in a bfloo project",
    "A project's root is the nearest folder, going up, that has `bfloo.yml` or \
     `.bfloo/config.yml`.",
    wrong: working!("label: v1, tables: []"),
    right: PROJECT;

    TWO_CONFIGS: Error "two-configs",
    "The project has two configuration files",
    "The bfloo CLI reads `bfloo.yml`, and tools that follow specification 0.3 read \
     `.bfloo/config.yml`, so they could disagree. Keep one.",
    wrong: project!("current", config!(".bfloo/config.yml")),
    right: PROJECT;

    MISSING_WORKING_FILE: Error "missing-working-file",
    "A schema has no working file",
    "It is `<dir>/<schema>.yml`, or `.yaml`. Without `dir`, it is looked for in `db-schemas` and \
     then in `.db-schemas`.",
    wrong: concat!(config!("bfloo.yml", "dir: database"), working!("label: v1, tables: []"),
        manifest!("done", "current")),
    right: PROJECT;

    VARIABLE_DIR: Warning "variable-dir",
    "A working file was not checked, since `dir` holds a variable",
    "Validation never expands a variable, so it cannot find the file. Write the folder out, or \
     name the file on the command line.",
    wrong: concat!(config!("bfloo.yml", "dir: ${SCHEMA_DIR}"), working!("label: v1, tables: []"),
        manifest!("done", "current")),
    right: PROJECT;

    MISSING_MANIFEST: Warning "missing-manifest",
    "A schema has no manifest",
    "Its history cannot be checked. This is normal in a fresh clone of a repository that ignores \
     `.bfloo/`. There, `diff` has no parent to compare with, so pass it the working file of a git \
     revision.",
    wrong: concat!(config!("bfloo.yml"), working!("label: v1, tables: []")),
    right: PROJECT;

    MISSING_STORED_FILE: Error "missing-stored-file",
    "The manifest lists a stored file that does not exist",
    "It is looked for in `.bfloo/<schema>/snapshots/` and in `.bfloo/<schema>/`.",
    wrong: project!("2026-05-04_v1.yml"),
    right: WITH_STORED;

    HASH_MISMATCH: Error "hash-mismatch",
    "A stored file differs from what its manifest recorded",
    "A past snapshot must not change: restore the file, and make the change in the working file. \
     Layout, comments and the order of keys do not count. `diff` and `sql` refuse such a file.",
    wrong: project!("2026-05-04_v1.yml",
        "# file: .bfloo/shop/snapshots/2026-05-04_v1.yml\ndescription: Added later\ntables: []\n"),
    right: WITH_STORED;

    INCOMPLETE_HISTORY: Warning "incomplete-history",
    "Two snapshots are compared without the history between them",
    "A migration takes each step that the manifest records between two snapshots. Here it cannot: a \
     file on the way is missing, the two have no common ancestor, or one is not the manifest's own \
     file. They are compared directly, so an id that was dropped and used again looks like a rename. \
     Mend the history, or check each rename.",
    wrong: history!(),
    right: history!("# file: .bfloo/shop/snapshots/2026-05-04_v2.yml\ntables: []\n");

    UNLISTED_FILE: Warning "unlisted-file",
    "Nothing lists a stored file or a history folder",
    "bfloo does not use it. It may be left over from a rename or a merge.",
    wrong: project!("current", "# file: .bfloo/shop/snapshots/2026-05-04_v1.yml\ntables: []\n"),
    right: WITH_STORED;

    LABEL_MISMATCH: Warning "label-mismatch",
    "The working file's label is not that of its manifest entry",
    "The entry whose `file` is `current` describes the working file, and should have the same \
     label.",
    wrong: concat!(config!("bfloo.yml"), working!("label: v2, tables: []"), manifest!("done",
        "current")),
    right: PROJECT;

    EDITED_DONE_SNAPSHOT: Warning "edited-done-snapshot",
    "The working file changed, though its snapshot is done",
    "A `done` snapshot is final. Changes belong in a new draft, whose working file may differ from \
     its recorded hash. `diff` and `sql` refuse the label of the edited snapshot, since no file has \
     its content any more.",
    wrong: concat!(config!("bfloo.yml"), working!("label: v1, description: Next, tables: []"),
        manifest!("done", "current")),
    right: concat!(config!("bfloo.yml"), working!("label: v1, description: Next, tables: []"),
        manifest!("draft", "current"));
}
