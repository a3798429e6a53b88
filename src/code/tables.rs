//! Codes for the names and columns of tables.

codes! {
    DUPLICATE_ID: Error "duplicate-id",
    "An id is used twice",
    "bfloo follows a table, a column or a constraint through renames by its id. The ids of tables \
     and those of enums are unique in the file; those of columns, constraints and indexes each in \
     their table, and those of values in their enum. In a project, the id that the help offers is \
     one that no snapshot of the schema has used.",
    wrong: table!("items" 1: "id: 1, name: title, type: text", "id: 1, name: note, type: text"),
    right: table!("items" 1: "id: 1, name: title, type: text", "id: 2, name: note, type: text");

    DUPLICATE_NAME: Error "duplicate-name",
    "A name is used twice",
    "The names of tables and those of enums are unique in the file; those of columns, constraints \
     and indexes each in their table, and those of values in their enum. A bound such as \
     `max_length` is a constraint too.",
    wrong: table!("items" 1: "id: 1, name: title, type: text", "id: 2, name: title, type: text"),
    right: table!("items" 1: "id: 1, name: title, type: text", "id: 2, name: subtitle, type: text");

    INDEX_NAME_TAKEN: Error "index-name-taken",
    "A key or an index has the name of a table, a sequence, or another key or index",
    "PostgreSQL backs a primary key or a unique constraint with an index of the same name. \
     Indexes, tables and the sequences of serial and identity columns (`<table>_<column>_seq`) \
     share one set of names in the whole schema.",
    wrong: table!("items" 1: "id: 1, name: code, type: text";
        "id: 1, name: items, type: unique, columns: [code]"),
    right: table!("items" 1: "id: 1, name: code, type: text";
        "id: 1, name: items_code_key, type: unique, columns: [code]");

    SEQUENCE_NAME_CLASH: Error "sequence-name-clash",
    "A sequence's name is taken within its own table",
    "A serial or identity column makes a sequence called `<table>_<column>_seq`, cut to 63 bytes. \
     If that leaves two sequences of one table with the same name, or a sequence with the name of \
     its table, PostgreSQL cannot create the table.",
    wrong: table!("deliveries_to_partner_warehouses" 1:
        "id: 1, name: number_on_the_printed_packing_slip_a, type: serial",
        "id: 2, name: number_on_the_printed_packing_slip_b, type: serial"),
    right: table!("deliveries_to_partner_warehouses" 1: "id: 1, name: slip_number_a, type: serial",
        "id: 2, name: slip_number_b, type: serial");

    TABLE_NAMED_LIKE_SEQUENCE: Warning "table-named-like-sequence",
    "A table has the name of a sequence",
    "A serial column makes a sequence called `<table>_<column>_seq`. If the table of that name \
     exists first, PostgreSQL picks another name for the sequence; if the sequence does, the table \
     cannot be created.",
    wrong: concat!(table!("items" 1: "id: 1, name: id, type: serial"), table!("items_id_seq" 2:
        "id: 1, name: last, type: integer")),
    right: concat!(table!("items" 1: "id: 1, name: id, type: serial"), table!("counters" 2:
        "id: 1, name: last, type: integer"));

    SYSTEM_COLUMN: Error "system-column",
    "A column has the name of a system column",
    "Every PostgreSQL table already has the columns `xmin`, `xmax`, `cmin`, `cmax`, `ctid` and \
     `tableoid`. `oid` and SQL's keywords are free.",
    wrong: table!("boxes" 1: "id: 1, name: xmin, type: integer"),
    right: table!("boxes" 1: "id: 1, name: x_min, type: integer");

    NULL_DEFAULT: Error "null-default",
    "A column that is not nullable has a null default",
    "No row could use that default. To have no default, leave the key out: `default:` with nothing \
     after it is null.",
    wrong: table!("items" 1:
        "id: 1, name: title, type: text, default: null, constraints: {nullable: false}"),
    right: table!("items" 1: "id: 1, name: title, type: text, constraints: {nullable: false}");

    NUL_IN_DEFAULT: Error "nul-in-default",
    "A default holds a NUL character",
    "PostgreSQL's `text` cannot store the character U+0000.",
    wrong: table!("items" 1: "id: 1, name: title, type: text, default: \"\\0\""),
    right: table!("items" 1: "id: 1, name: title, type: text, default: \"\"");

    NULLABLE_SERIAL: Warning "nullable-serial",
    "A serial or identity column says `nullable: true`",
    "PostgreSQL makes every such column `NOT NULL`, whatever the file says.",
    wrong: table!("items" 1: "id: 1, name: id, type: serial, constraints: {nullable: true}"),
    right: table!("items" 1: "id: 1, name: id, type: serial, constraints: {nullable: false}");

    CROSSED_BOUNDS: Warning "crossed-bounds",
    "A minimum is above its maximum",
    "PostgreSQL creates the column, but it will accept no value except NULL.",
    wrong: table!("items" 1:
        "id: 1, name: stars, type: integer, constraints: {min_value: {name: low, value: 5}, \
         max_value: {name: high, value: 1}}"),
    right: table!("items" 1:
        "id: 1, name: stars, type: integer, constraints: {min_value: {name: low, value: 1}, \
         max_value: {name: high, value: 5}}");

    NEGATIVE_LENGTH: Warning "negative-length",
    "A bound on length is negative",
    "A negative minimum has no effect, and a negative maximum refuses all text.",
    wrong: table!("items" 1:
        "id: 1, name: title, type: text, constraints: {max_length: {name: short, value: -1}}"),
    right: table!("items" 1:
        "id: 1, name: title, type: text, constraints: {max_length: {name: short, value: 80}}");

    UNREACHABLE_BOUND: Warning "unreachable-bound",
    "No value of the type meets a bound",
    "An `integer` column holds -2147483648 to 2147483647. PostgreSQL creates a minimum above a \
     type's range or a maximum below it, but the column will accept no value except NULL.",
    wrong: table!("items" 1:
        "id: 1, name: code, type: integer, constraints: {min_value: {name: low, \
         value: 3000000000}}"),
    right: table!("items" 1:
        "id: 1, name: code, type: integer, constraints: {min_value: {name: low, value: 3000}}");

    FUNCTION_AS_TEXT: Warning "function-as-text",
    "A text default reads like an SQL function call",
    "The default of a `text` column is taken literally: each new row gets those very characters, \
     and no function runs. Let the program that inserts the row supply the value.",
    wrong: table!("items" 1: "id: 1, name: code, type: text, default: gen_random_uuid()"),
    right: table!("items" 1: "id: 1, name: code, type: text");

    DEFAULT_OUT_OF_BOUNDS: Warning "default-out-of-bounds",
    "A default is outside its column's bounds",
    "PostgreSQL creates the column, but each insert that relies on the default will fail.",
    wrong: table!("items" 1:
        "id: 1, name: stock, type: integer, default: 0, constraints: {min_value: {name: some, \
         value: 1}}"),
    right: table!("items" 1:
        "id: 1, name: stock, type: integer, default: 1, constraints: {min_value: {name: some, \
         value: 1}}");
}
