//! Codes for the hazards of a change between two snapshots.

/// Builds an example in which a table with two columns gets these columns instead.
macro_rules! change {
    ($($column:literal),+) => {
        concat!(
            "# run: diff old.yml new.yml\n# file: old.yml\n",
            table!("loans" 1: "id: 1, name: lent, type: date", "id: 2, name: due, type: date"),
            "# file: new.yml\n",
            table!("loans" 1: $($column),+)
        )
    };
}

codes! {
    DATA_LOSS: Warning "data-loss",
    "A migration would lose values",
    "A table or a column is dropped, or a conversion can lose part of a value: a `timestamp` becomes \
     a `date`, an integer other than 0 and 1 becomes a `boolean`, or a `text` becomes any other \
     type, which turns `00501` into 501. To rename something, change its `name` and keep its `id`. \
     If the loss is meant, `sql --from` prints the migration with `--allow data-loss`.",
    wrong: change!("id: 1, name: lent, type: date", "id: 3, name: due_on, type: date"),
    right: change!("id: 1, name: lent, type: date", "id: 2, name: due_on, type: date");

    MAY_FAIL: Warning "may-fail",
    "Existing rows can make a migration fail",
    "The new snapshot asks more of the rows than the old one did: a column is required and nothing \
     fills it, a bound is new or tighter, a key is new, or a text must convert to another type. In \
     one transaction, a failure changes nothing. Correct the rows and run the migration again.",
    wrong: change!("id: 1, name: lent, type: date", "id: 2, name: due, type: date",
        "id: 3, name: fee, type: integer, constraints: {nullable: false}"),
    right: change!("id: 1, name: lent, type: date", "id: 2, name: due, type: date",
        "id: 3, name: fee, type: integer, default: 0, constraints: {nullable: false}");

    CHANGED_ID: Warning "changed-id",
    "A name has another id than in the old snapshot",
    "The id says which table, column or constraint is which. After ids are renumbered, a migration \
     would drop things and add them again, or give values another column's name. Restore the ids, \
     or pass `--match name`. If you mean to swap names or to replace a column, `sql --from` prints \
     the migration with `--allow changed-id`. In a project, `validate` compares the working file \
     with its parent in the same way.",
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
    "A `date` or a `timestamp` does not convert to or from an `integer`, a `serial` or a `boolean`. \
     Add a column of the new type, fill it, and drop the old one in a later snapshot. To drop the \
     values at once, give the column a new id.",
    wrong: change!("id: 1, name: lent, type: date", "id: 2, name: due, type: integer"),
    right: change!("id: 1, name: lent, type: date", "id: 2, name: due, type: date",
        "id: 3, name: days, type: integer");
}
