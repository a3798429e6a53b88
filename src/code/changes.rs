//! Codes for the hazards and the costs of a change between two snapshots.

/// Builds an example in which a table with two columns gets these columns instead.
macro_rules! change {
    ($($column:literal),+ $(; $flags:literal)?) => {
        concat!(
            "# run: diff ", $($flags, " ",)? "old.yml new.yml\n# file: old.yml\n",
            table!("loans" 1: "id: 1, name: lent, type: date", "id: 2, name: due, type: date"),
            "# file: new.yml\n",
            table!("loans" 1: $($column),+)
        )
    };
}

/// Builds an example in which a `timestamp` becomes a `timestamptz`, with these flags.
macro_rules! zone_change {
    ($flags:literal) => {
        concat!(
            "# run: diff ",
            $flags,
            "old.yml new.yml\n# file: old.yml\n",
            extended!("id: 1, name: sold_at, type: timestamp"),
            "# file: new.yml\n",
            extended!("id: 1, name: sold_at, type: timestamptz")
        )
    };
}

/// Builds an example in which a dump with a view is compared with a table of this column.
macro_rules! since_dump {
    ($column:literal) => {
        concat!(
            "# run: diff shop.sql new.yml\n# file: shop.sql\nCREATE TABLE items (fee integer);\n\
             CREATE VIEW fees AS SELECT sum(fee) FROM items;\n# file: new.yml\n",
            extended!($column)
        )
    };
}

codes! {
    DATA_LOSS: Warning "data-loss",
    "A migration would lose values",
    "A table or a column is dropped, or a conversion can lose part of a value: a `timestamp` \
     becomes a `date`, a number is rounded, or a text is parsed, which turns `00501` into 501. To \
     rename something, change its `name` and keep its `id`. If the loss is meant, `sql --from` \
     prints the migration with `--allow data-loss`.",
    wrong: change!("id: 1, name: lent, type: date", "id: 3, name: due_on, type: date"),
    right: change!("id: 1, name: lent, type: date", "id: 2, name: due_on, type: date");

    MAY_FAIL: Warning "may-fail",
    "Existing rows can make a migration fail",
    "The new snapshot asks more of the rows than the old one did: a column is required and nothing \
     fills it, a bound is new or tighter, a key or a unique index is new, a type refuses some \
     values, or an enum loses one. In one transaction, a failure changes nothing. Correct the rows \
     and run the migration again.",
    wrong: change!("id: 1, name: lent, type: date", "id: 2, name: due, type: date",
        "id: 3, name: fee, type: integer, constraints: {nullable: false}"),
    right: change!("id: 1, name: lent, type: date", "id: 2, name: due, type: date",
        "id: 3, name: fee, type: integer, default: 0, constraints: {nullable: false}");

    CHANGED_ID: Warning "changed-id",
    "A name has another id than in the old snapshot",
    "The id says which table, column or other object is which. After ids are renumbered, a \
     migration would drop things and add them again, or give values another column's name. Restore \
     the ids, or pass `--match name`. If you mean to swap names or to replace a column, `sql \
     --from` prints the migration with `--allow changed-id`. In a project, `validate` compares the \
     working file with its parent in the same way.",
    wrong: change!("id: 1, name: created, type: date", "id: 2, name: lent, type: date",
        "id: 3, name: returned, type: date"),
    right: change!("id: 3, name: created, type: date", "id: 1, name: lent, type: date",
        "id: 2, name: returned, type: date");

    REUSED_ID: Warning "reused-id",
    "A rename looks like something new under an old id",
    "A column has another name and another type, or a renamed table has none of its old columns. If \
     its id was only free again, the migration would still rename the old one, and so put old values \
     under the new name. Give it an id that has never been used. If it is a rename, the warning can \
     be ignored, and does not stop `sql --from`.",
    wrong: change!("id: 1, name: lent, type: date", "id: 2, name: remark, type: text"),
    right: change!("id: 1, name: lent, type: date", "id: 2, name: due, type: date",
        "id: 3, name: remark, type: text");

    IMPOSSIBLE_CHANGE: Error "impossible-change",
    "The values of a column have no conversion to its new type",
    "Each type converts to and from text, but a `date`, for one, does not convert to an `integer`. \
     Add a column of the new type, fill it, and drop the old one in a later snapshot. To drop the \
     values at once, give the column a new id.",
    wrong: change!("id: 1, name: lent, type: date", "id: 2, name: due, type: integer"),
    right: change!("id: 1, name: lent, type: date", "id: 2, name: due, type: date",
        "id: 3, name: days, type: integer");

    BLOCKS_WRITES: Warning "blocks-writes",
    "Writers wait while a migration scans or rewrites a table",
    "The wait grows with the table. This is no hazard, so it is reported only with `--deny \
     blocks-writes`, and not with `--deny warnings`. `--online` spares writers the wait for an index, \
     a key, a bound or a required column. Most changes of type rewrite the table even so.",
    wrong: change!("id: 1, name: lent, type: date", "id: 2, name: due, type: date",
        "id: 3, name: fee, type: integer, constraints: {min_value: {name: no_refund, value: 0}}";
        "--deny blocks-writes"),
    right: change!("id: 1, name: lent, type: date", "id: 2, name: due, type: date",
        "id: 3, name: fee, type: integer, constraints: {min_value: {name: no_refund, value: 0}}";
        "--deny blocks-writes --online");

    NOT_RESUMABLE: Error "not-resumable",
    "An online script could not tell whether it has already run",
    "Before and after the migration, the database has the same names with the same types, as when two \
     columns of one type swap their names and nothing else changes. A second run would swap them \
     back. Split the migration, so that one of the two has a third name in between, or run it \
     without `--online`.",
    wrong: change!("id: 1, name: due, type: date", "id: 2, name: lent, type: date";
        "--online --allow changed-id"),
    right: change!("id: 1, name: due, type: date", "id: 2, name: lent_for_now, type: date";
        "--online --allow changed-id");

    AFFECTS_UNIMPORTED: Warning "affects-unimported",
    "A change to a dumped database touches something that `import` leaves out",
    "PostgreSQL refuses to change a column that a view uses, and drops an index or a check with its \
     column. A new object may also need the name of one that is left out. Such objects are known by \
     their text alone, so the warning is given whenever that text names what changes.",
    wrong: since_dump!("id: 1, name: fee, type: bigint"),
    right: since_dump!("id: 1, name: fee, type: integer");

    ASSUMED_TIME_ZONE: Warning "assumed-time-zone",
    "A conversion needs a time zone, and none is given",
    "A `timestamptz` is a moment, and a `timestamp` is what a clock shows. To get one from the \
     other, the migration takes that clock to show UTC. If your rows have local times, name their \
     zone with `--time-zone`. The zone of the session never counts.",
    wrong: zone_change!(""),
    right: zone_change!("--time-zone UTC ");

    UNUSABLE_TIME_ZONE: Error "unusable-time-zone",
    "A time zone is not given by its name",
    "`--time-zone` takes `UTC` or a name with an area, such as `Europe/Berlin`. PostgreSQL reads \
     an abbreviation such as `CET` without its summer time, and an offset with the opposite sign.",
    wrong: zone_change!("--time-zone CET "),
    right: zone_change!("--time-zone Europe/Berlin ");
}
