//! Codes for the types that version v16.0 adds: their values, their indexes, and enums.

const ENUM: &str = extended!("id: 1, name: state, type: enum, enum: condition"; enum: "condition");

codes! {
    UNKNOWN_ENUM: Error "unknown-enum",
    "A column names an enum that does not exist",
    "The enum must be among the `enums` of the same snapshot. A bare list of tables has no enums. \
     It may name any, but then has no SQL.",
    wrong: extended!("id: 1, name: state, type: enum, enum: conditions"; enum: "condition"),
    right: ENUM;

    TYPE_NAME_TAKEN: Error "type-name-taken",
    "An enum has the name of a table, a sequence or a serial type",
    "PostgreSQL keeps the name of each table and sequence among the types of its schema. It reads \
     `serial`, `bigserial` and the like as integers before it looks for a type. The name of any \
     other built-in type, such as `interval`, is free.",
    wrong: extended!("id: 1, name: state, type: enum, enum: items"; enum: "items"),
    right: ENUM;

    INVALID_LITERAL: Error "invalid-literal",
    "A default, a limit or a condition's value does not fit its column's type",
    "PostgreSQL would refuse the value, at once or when a row needs it, or a setting of the \
     session would decide what it means. So a date starts with its year, a `timestamptz` has an \
     offset, and JSON is a string. No value is SQL.",
    wrong: extended!("id: 1, name: sold_at, type: timestamptz, default: 2026-01-31 09:30:00"),
    right: extended!("id: 1, name: sold_at, type: timestamptz, default: 2026-01-31 09:30:00+01");

    ROUNDED_LITERAL: Warning "rounded-literal",
    "A column's type rounds its default or a condition's value",
    "The value has more digits than the column's `scale` or `precision` keeps, or ends in spaces \
     beyond its `length`. No row will hold it as it is written.",
    wrong: extended!("id: 1, name: price, type: numeric, precision: 6, scale: 2, default: 0.995"),
    right: extended!("id: 1, name: price, type: numeric, precision: 6, scale: 2, default: 0.99");

    INEXACT_NUMBER: Error "inexact-number",
    "A number has more digits than a 64-bit float keeps",
    "The content hash, like most readers of JSON, takes each number for such a float. Two \
     different snapshots could then have one hash. Between quotes, the number keeps every digit.",
    wrong: extended!("id: 1, name: stock, type: bigint, default: 9007199254740993"),
    right: extended!("id: 1, name: stock, type: bigint, default: \"9007199254740993\"");

    UNINDEXABLE_TYPE: Error "unindexable-type",
    "An index or a key cannot have a column of this type",
    "Each method indexes only some types, and each operator class belongs to some methods and \
     types. Values of `json` cannot be compared at all, so no key, index or condition takes them; \
     `jsonb` can.",
    wrong: extended!("id: 1, name: title, type: text";
        indexes: "id: 1, name: items_title_idx, method: gin, columns: [title]"),
    right: extended!("id: 1, name: title, type: text";
        indexes: "id: 1, name: items_title_idx, columns: [title]");
}
