//! Codes for a file that cannot be read, or not as what it should be.

/// Repeats `$text` 144 times, which is past the limit on nesting.
macro_rules! many {
    ($text:expr) => {
        many!(@ many!(@ $text))
    };
    (@ $t:expr) => {
        concat!($t, $t, $t, $t, $t, $t, $t, $t, $t, $t, $t, $t)
    };
}

codes! {
    UNREADABLE_FILE: Error "unreadable-file",
    "A file cannot be opened",
    "The path leads to a folder, a pipe or nothing, or the system refuses to open it. In a \
     project, the other files are still checked.",
    wrong: "# file: bfloo.yml/notes.txt\nThe configuration is a folder here.\n",
    right: "# run: validate db-schemas/shop.yml\n# file: db-schemas/shop.yml\n\
            schema: {name: Shop}\n";

    UNWRITABLE_FILE: Error "unwritable-file",
    "A file cannot be changed",
    "The file or its folder is read-only, the disk is full, someone else has changed the file since it \
     was read, or the new text would not have said what was meant. The file is as it was before.",
    wrong: "# run: fmt example.yml\n# The file is read-only.\nschema:   {name: Shop}\n",
    right: "# run: fmt example.yml\nschema:   {name: Shop}\n";

    ENCODING: Error "encoding",
    "The file is neither UTF-8 nor UTF-16",
    "A file in a code page such as Windows-1252 does not say which one it uses, so its accented \
     letters could only be guessed. Save it as UTF-8. In the example, `\\xE9` stands for that one \
     byte.",
    wrong: "schema: {name: Caf\\xE9}\n",
    right: "schema: {name: Café}\n";

    LIMIT_EXCEEDED: Error "limit-exceeded",
    "The file goes past a limit",
    "A file may have 64 MiB, 128 levels of nesting and keys of 1024 characters. Its aliases may \
     add 1,000,000 nodes and 64 MiB of text. A pattern with a look-around or a back-reference may \
     take 1,000,000 steps on one string. The limits keep any file from exhausting time or memory.",
    wrong: concat!(many!("["), "\n", many!("]"), "\n"),
    right: "[]\n";

    SYNTAX: Error "syntax",
    "The file is not valid YAML, JSON or TOML",
    "In YAML, the usual causes are a tab in the indentation, an unquoted value that holds `: `, and the \
     markers of an unfinished merge. Nothing else can be checked until this is fixed.",
    wrong: "schema:\n  name: Shop: orders and stock\n",
    right: "schema:\n  name: \"Shop: orders and stock\"\n";

    EMPTY_FILE: Error "empty-file",
    "The file holds nothing",
    "No kind of bfloo file can be empty, or hold only comments.",
    wrong: "# The shop's tables go here.\n",
    right: "schema: {name: Shop}\n";

    SECOND_DOCUMENT: Error "second-document",
    "The file holds more than one YAML document",
    "A line `---` after the start of the file begins another document, and bfloo reads only one.",
    wrong: "schema: {name: Shop}\n---\nsnapshot: {label: v1, tables: []}\n",
    right: "schema: {name: Shop}\nsnapshot: {label: v1, tables: []}\n";

    DUPLICATE_KEY: Error "duplicate-key",
    "A map has a key twice",
    "YAML allows each key once in a map. In a list, this often means that an item lacks its `- `.",
    wrong: "schema:\n  name: Shop\n  name: Store\n",
    right: "schema:\n  name: Shop\n";

    UNKNOWN_TAG: Error "unknown-tag",
    "A value has a tag that bfloo does not know",
    "Only the tags of YAML's core schema are understood, such as `!!str`, and the value must fit \
     its tag. Text that starts with `!` needs quotes.",
    wrong: "schema:\n  name: !env SHOP_NAME\n",
    right: "schema:\n  name: Shop\n";

    NON_FINITE_NUMBER: Error "non-finite-number",
    "A number is `.inf`, `.nan` or too large",
    "JSON has no such numbers, so the file could be neither hashed nor sent. To have no bound, \
     leave the bound out.",
    wrong: table!("items" 1: "id: 1, name: stock, type: integer, default: .inf"),
    right: table!("items" 1: "id: 1, name: stock, type: integer, default: 0");

    TAB_INDENTATION: Warning "tab-indentation",
    "A key or a dash has a tab before it",
    "YAML indents with spaces only. A tab before the first entry of a block leaves no doubt, so the \
     file is read. Other readers refuse it, and the bfloo CLI takes the entry for one of the block \
     above.",
    wrong: "schema:\n \tname: Shop\n",
    right: "schema:\n  name: Shop\n";

    MERGE_KEY: Warning "merge-key",
    "The file uses a `<<` merge",
    "The merge is expanded for validation, but the bfloo CLI takes `<<` for an ordinary key. Plain \
     aliases work in both.",
    wrong: "- id: 1\n  name: items\n  columns:\n    - &title {id: 1, name: title, type: text}\n    \
            - {<<: *title, id: 2, name: note}\n",
    right: table!("items" 1: "id: 1, name: title, type: text", "id: 2, name: note, type: text");

    UNKNOWN_KIND: Error "unknown-kind",
    "The file is of no known kind",
    "The kind is taken from `--kind`, else from the project around the file, the editor's modeline, \
     and then the file's keys and path. None of them named one.",
    wrong: "services:\n  web: {image: nginx}\n",
    right: "schema: {name: Shop}\n";

    WRONG_KIND: Error "wrong-kind",
    "The file is of another kind than expected",
    "The file has none of the keys of the kind that `--kind`, its project or its modeline calls for. \
     `save` gives this error too, and does not overwrite such a file.",
    wrong: "# run: validate --kind working example.yml\ntables: []\n",
    right: "# run: validate --kind stored example.yml\ntables: []\n";

    NO_SNAPSHOT: Error "no-snapshot",
    "The file holds no snapshot",
    "Only a stored file, a list of tables and a working file with a `snapshot` have a content \
     hash, SQL and a diagram.",
    wrong: "# run: hash example.yml\nschema: {name: Shop}\n",
    right: "# run: hash example.yml\nschema: {name: Shop}\nsnapshot: {label: v1, tables: []}\n";

    INVALID_SCHEMA: Error "invalid-schema",
    "The JSON Schema itself cannot be used",
    "The schema to validate against is not valid in its draft, or refers to something that it does \
     not hold.",
    wrong: "# run: validate --schema port.json port.yml\n# file: port.json\n{\"type\": \"int\"}\n\
            # file: port.yml\n5432\n",
    right: "# run: validate --schema port.json port.yml\n# file: port.json\n\
            {\"type\": \"integer\"}\n# file: port.yml\n5432\n";

    UNAVAILABLE_SCHEMA: Warning "unavailable-schema",
    "A file is not checked, because its schema is not on this machine",
    "The file or the catalogue names a URL that is not mapped to a file, and nothing is ever \
     downloaded. Or it names a path into a package that is not installed, as below `node_modules`. \
     This is a warning only with a catalogue, once for each schema. Without one it is \
     `invalid-schema`.",
    wrong: "# run: validate --catalog catalog.json port.yml\n# file: catalog.json\n\
            {\"schemas\": [{\"fileMatch\": [\"port.yml\"], \"url\": \"https://a.example/port.json\"}]}\n\
            # file: port.yml\n5432\n",
    right: "# run: validate --catalog catalog.json --map https://a.example/=. port.yml\n\
            # file: catalog.json\n\
            {\"schemas\": [{\"fileMatch\": [\"port.yml\"], \"url\": \"https://a.example/port.json\"}]}\n\
            # file: port.json\n{\"type\": \"integer\"}\n# file: port.yml\n5432\n";

    DUBIOUS_SCHEMA: Warning "dubious-schema",
    "A keyword of the JSON Schema does not do what it seems to",
    "The keyword is misspelt, malformed, or ignored by the schema's draft, so files pass that its \
     author meant to refuse. Each keyword is reported once, with the number of its places.",
    wrong: "# run: validate --schema port.json port.yml\n# file: port.json\n{\"maximun\": 65535}\n\
            # file: port.yml\n5432\n",
    right: "# run: validate --schema port.json port.yml\n# file: port.json\n\
            {\"maximum\": 65535}\n# file: port.yml\n5432\n";
}
