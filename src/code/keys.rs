//! Codes for primary keys, unique constraints and foreign keys.

/// An example of a table whose rows have a parent in the same table.
macro_rules! tree {
    ($parent:literal, $table:literal, $target:literal, $on_delete:literal) => {
        table!("groups" 1: "id: 1, name: id, type: serial, constraints: {nullable: false}", $parent;
            "id: 1, name: groups_pkey, type: primary_key, columns: [id]",
            concat!(
                "id: 2, name: groups_parent_fkey, type: foreign_key, columns: [parent],\n       \
                 references: {table: ",
                $table, ", columns: [", $target, "]}, on_delete: ", $on_delete,
                ", on_update: cascade"
            ))
    };
}

const TREE: &str = tree!("id: 2, name: parent, type: integer", "groups", "id", "set_null");
const UNIQUE: &str = table!("items" 1: "id: 1, name: code, type: text";
    "id: 1, name: items_code_key, type: unique, columns: [code]");
const PRIMARY: &str = table!("items" 1:
    "id: 1, name: id, type: serial, constraints: {nullable: false}";
    "id: 1, name: items_pkey, type: primary_key, columns: [id]");

codes! {
    UNKNOWN_COLUMN: Error "unknown-column",
    "A constraint or an index names a column that does not exist",
    "`columns` and `where` name columns of their own table, and `references.columns` those of the \
     referenced table.",
    wrong: table!("items" 1: "id: 1, name: code, type: text";
        "id: 1, name: items_code_key, type: unique, columns: [codes]"),
    right: UNIQUE;

    REPEATED_COLUMN: Error "repeated-column",
    "A key has a column twice",
    "PostgreSQL refuses a column twice in a primary key, in a unique constraint and in \
     `references.columns`.",
    wrong: table!("items" 1: "id: 1, name: code, type: text";
        "id: 1, name: items_code_key, type: unique, columns: [code, code]"),
    right: UNIQUE;

    REDUNDANT_KEY: Warning "redundant-key",
    "Two keys cover the same columns",
    "The second key forbids nothing more than the first, and its index costs space and time.",
    wrong: table!("items" 1: "id: 1, name: code, type: text";
        "id: 1, name: items_code_key, type: unique, columns: [code]",
        "id: 2, name: items_code_once, type: unique, columns: [code]"),
    right: UNIQUE;

    SECOND_PRIMARY_KEY: Error "second-primary-key",
    "A table has two primary keys",
    "A table has at most one. For a key of several columns, list them all in one constraint; for a \
     further key, use `unique`.",
    wrong: table!("items" 1: "id: 1, name: id, type: serial, constraints: {nullable: false}",
        "id: 2, name: code, type: text, constraints: {nullable: false}";
        "id: 1, name: items_pkey, type: primary_key, columns: [id]",
        "id: 2, name: items_code_key, type: primary_key, columns: [code]"),
    right: table!("items" 1: "id: 1, name: id, type: serial, constraints: {nullable: false}",
        "id: 2, name: code, type: text, constraints: {nullable: false}";
        "id: 1, name: items_pkey, type: primary_key, columns: [id]",
        "id: 2, name: items_code_key, type: unique, columns: [code]");

    NULLABLE_PRIMARY_KEY: Error "nullable-primary-key",
    "A primary-key column lacks `nullable: false`",
    "A column is nullable unless it says otherwise, and bfloo wants it said for each column of a \
     primary key, serial ones included.",
    wrong: table!("items" 1: "id: 1, name: id, type: serial";
        "id: 1, name: items_pkey, type: primary_key, columns: [id]"),
    right: PRIMARY;

    UNKNOWN_TABLE: Error "unknown-table",
    "A foreign key refers to a table that does not exist",
    "The table must be in the same file. It may come later, or be the foreign key's own.",
    wrong: tree!("id: 2, name: parent, type: integer", "group", "id", "set_null"),
    right: TREE;

    COLUMN_COUNT_MISMATCH: Error "column-count-mismatch",
    "A foreign key's two lists of columns differ in length",
    "Each of `columns` is compared with the one at the same position in `references.columns`.",
    wrong: tree!("id: 2, name: parent, type: integer", "groups", "id, parent", "set_null"),
    right: TREE;

    TARGET_NOT_UNIQUE: Error "target-not-unique",
    "A foreign key refers to columns that are not a key",
    "The referenced columns must be, in any order, all the columns of the table's primary key, of \
     one of its unique constraints, or of a unique index without `where`.",
    wrong: tree!("id: 2, name: parent, type: integer", "groups", "parent", "set_null"),
    right: TREE;

    INCOMPARABLE_TYPES: Error "incomparable-types",
    "A foreign key joins types that cannot be compared",
    "The types of text go with each other, as do the whole numbers, the floats, `inet` and `cidr`, \
     and `date`, `timestamp` and `timestamptz`. A whole number may also refer to a `numeric`, \
     either to a float, and a `time` to an `interval`, but not the other way round. Any other \
     type, an enum and an array go only with themselves, and an array only if it has no length or \
     precision.",
    wrong: tree!("id: 2, name: parent, type: text", "groups", "id", "set_null"),
    right: TREE;

    SET_NULL_NOT_NULLABLE: Error "set-null-not-nullable",
    "`set_null` acts on a column that is not nullable",
    "The action would fail each time that it runs.",
    wrong: tree!("id: 2, name: parent, type: integer, constraints: {nullable: false}", "groups",
        "id", "set_null"),
    right: TREE;

    SET_NULL_ON_SERIAL: Warning "set-null-on-serial",
    "`set_null` acts on a serial or identity column",
    "PostgreSQL makes every such column `NOT NULL`, so the action fails each time that it runs. A \
     column that refers to a serial one is an `integer`.",
    wrong: tree!("id: 2, name: parent, type: serial", "groups", "id", "set_null"),
    right: TREE;

    SET_DEFAULT_WITHOUT_DEFAULT: Warning "set-default-without-default",
    "`set_default` acts on a column with no default that is not nullable",
    "Without a default the action writes NULL, which the column refuses, so it fails each time \
     that it runs.",
    wrong: tree!("id: 2, name: parent, type: integer, constraints: {nullable: false}", "groups",
        "id", "set_default"),
    right: tree!("id: 2, name: parent, type: integer, default: 1, constraints: {nullable: false}",
        "groups", "id", "set_default");
}
