//! Codes for what a JSON Schema refuses.

codes! {
    WRONG_TYPE: Error "wrong-type",
    "A value has the wrong type",
    "YAML takes a value's type from how it is written. `1.10` is a number unless it has quotes, \
     `\"5\"` is a string, and `yes` and `no` are strings too, not booleans.",
    wrong: "schema: {name: Shop}\nsnapshot: {label: 1.10, tables: []}\n",
    right: "schema: {name: Shop}\nsnapshot: {label: \"1.10\", tables: []}\n";

    UNKNOWN_VALUE: Error "unknown-value",
    "A value is not one of those allowed",
    "The key takes one of a fixed set of values, in exactly their spelling and case.",
    wrong: table!("items" 1: "id: 1, name: title, type: txt"),
    right: table!("items" 1: "id: 1, name: title, type: text");

    UNKNOWN_KEY: Error "unknown-key",
    "A map has a key that it does not take",
    "The key is misspelt, stands at the wrong level, or belongs to another type of column or \
     constraint. Unknown keys are never passed over, since a setting would be lost without \
     notice.",
    wrong: table!("items" 1: "id: 1, name: title, type: text, nullable: false"),
    right: table!("items" 1: "id: 1, name: title, type: text, constraints: {nullable: false}");

    MISSING_KEY: Error "missing-key",
    "A map lacks a required key",
    "The message lists every key that the map lacks.",
    wrong: table!("items" 1: "name: title, type: text"),
    right: table!("items" 1: "id: 1, name: title, type: text");

    CONFLICTING_KEYS: Error "conflicting-keys",
    "Two keys exclude each other",
    "A connection takes `dbname`, `sslmode` and `connect_timeout` in two spellings each, but only \
     in one at a time.",
    wrong: "schemas:\n  shop:\n    key: ${KEY}\n    engine: PostgreSQL\n    envs:\n      local: \
            {host: localhost, user: shop, dbname: shop, db-name: shop}\n",
    right: "schemas:\n  shop:\n    key: ${KEY}\n    engine: PostgreSQL\n    envs:\n      local: \
            {host: localhost, user: shop, dbname: shop}\n";

    OUT_OF_RANGE: Error "out-of-range",
    "A number is too small or too large",
    "Ids start at 1, the default of an `integer` column has 32 bits, and no number in a table goes \
     past 2^53 - 1.",
    wrong: table!("items" 0: "id: 1, name: title, type: text"),
    right: table!("items" 1: "id: 1, name: title, type: text");

    WRONG_LENGTH: Error "wrong-length",
    "A string, list or map is too short or too long",
    "The length of a string is its number of Unicode code points.",
    wrong: "- {id: 1, name: items, columns: []}\n",
    right: table!("items" 1: "id: 1, name: title, type: text");

    WRONG_FORMAT: Error "wrong-format",
    "A string does not have the required form",
    "Names, ids, versions, dates, file names and hashes each have a fixed form, which the message \
     describes.",
    wrong: table!("OrderItems" 1: "id: 1, name: title, type: text"),
    right: table!("order_items" 1: "id: 1, name: title, type: text");

    DUPLICATE_ITEM: Error "duplicate-item",
    "A list has an item twice",
    "A schema given with `--schema` asks for `uniqueItems`. In bfloo's own files, this is \
     `repeated-column`.",
    wrong: "# run: validate --schema tags.json tags.yml\n# file: tags.json\n\
            {\"uniqueItems\": true}\n# file: tags.yml\n[new, sale, new]\n",
    right: "# run: validate --schema tags.json tags.yml\n# file: tags.json\n\
            {\"uniqueItems\": true}\n# file: tags.yml\n[new, sale]\n";

    FORBIDDEN_VALUE: Error "forbidden-value",
    "The schema rules a value out",
    "The value has the right type and form, but is excluded all the same. A schema cannot be \
     called `.` or `..`, for one, because its name becomes a path.",
    wrong: "schemas:\n  ..:\n    key: ${KEY}\n    engine: PostgreSQL\n",
    right: "schemas:\n  shop:\n    key: ${KEY}\n    engine: PostgreSQL\n";
}
