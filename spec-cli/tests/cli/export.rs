//! `sql` and `diagram`.

use crate::{CONFIG, Folder, assert_is_file};

#[test]
fn the_working_file_of_the_project_is_the_default() {
    let folder = Folder::shop();
    assert_is_file(&folder.run("sql").stdout, "spec-cli/tests/cli/snapshots/shop.sql.txt");
    let diagram = folder.run("diagram").stdout;
    assert!(
        include_str!("../../../README.md").contains(&format!("```mermaid\n{diagram}```")),
        "{diagram}"
    );
}

#[test]
fn with_several_schemas_it_asks_which() {
    let folder = Folder::shop();
    folder.write("bfloo.yml", format!("{CONFIG}  blog: {{key: '${{KEY}}', engine: PostgreSQL}}\n"));
    folder
        .run("sql")
        .assert_fails(2, "Name its file:\n  db-schemas/shop.yml\n  db-schemas/blog.yml");
}

#[test]
fn an_invalid_file_gets_its_report_and_no_output() {
    let folder = Folder::shop();
    folder.edit("db-schemas/shop.yml", "type: text", "type: txt");
    for command in ["sql", "diagram"] {
        let run = folder.run(command);
        run.assert_fails(1, "unknown column type `txt`");
        assert_eq!(run.stdout, "");
        folder.run(&format!("{command} bfloo.yml")).assert_fails(1, "error[no-snapshot]");
    }
}

#[test]
fn the_cardinality_follows_nullable_and_unique() {
    let key = |id, kind: &str, columns: &str| {
        format!("{{id: {id}, name: k{id}, type: {kind}, columns: [{columns}]}}")
    };
    for (nullable, unique, expected) in [
        (true, "id", "|o--o{"),
        (false, "id, up", "||--o{"),
        (true, "up", "|o--o|"),
        (false, "up", "||--o|"),
    ] {
        let foreign = key(3, "foreign_key", "up").replace(
            '}',
            ", references: {table: t, columns: [id]}, on_delete: cascade, on_update: cascade}",
        );
        let text = format!(
            "- id: 1\n  name: t\n  columns:\n  - {{id: 1, name: id, type: integer}}\n  - {{id: 2, name: up, type: integer, constraints: {{nullable: {nullable}}}}}\n  constraints: [{}, {}, {foreign}]",
            key(1, "unique", "id"),
            key(2, "unique", unique),
        );
        let run = Folder::of(&[("t.yml", &text)]).run("diagram t.yml");
        assert!(run.stdout.ends_with(&format!("  \"t\" {expected} \"t\" : \"k3\"\n")), "{run:#?}");
    }
}
