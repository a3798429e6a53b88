//! TypeScript and Markdown, from schemas that are awkward on purpose.

use serde_json::json;
use snapbox::{assert_data_eq, file};

use crate::Folder;

fn generated(path: &str) -> String {
    let folder = Folder::two_engines();
    let output = folder.compiler().typescript(true).markdown(true).compile().unwrap();
    output.files().find(|(own, _)| *own == path).unwrap().1.to_owned()
}

#[test]
fn awkward_names_and_descriptions_survive_in_typescript() {
    assert_data_eq!(generated("manifest.d.ts"), file!["snapshots/manifest.d.ts.txt"].raw());
}

#[test]
fn awkward_names_and_descriptions_survive_in_markdown() {
    assert_data_eq!(generated("manifest.md"), file!["snapshots/manifest.md.txt"].raw());
}

#[test]
fn a_configuration_has_the_types_of_its_own_engine() {
    assert!(generated("config/sqlite.d.ts").contains("envs?: { [key: string]: Connection };"));
}

#[test]
fn what_has_no_type_falls_back_with_a_warning_at_its_place() {
    for odd in [
        json!({"type": "array", "items": [{"type": "string"}]}),
        json!({"anyOf": [{"type": "array"}, {"type": "object"}]}),
        json!({"enum": [[1], "a"]}),
        json!({"not": {"type": "string"}}),
    ] {
        let folder = Folder::two_engines();
        folder.write("project/manifest.json", format!("{{\"properties\": {{\n\"odd\": {odd}}}}}"));
        let output = folder.compiler().typescript(true).compile().unwrap();
        let [warning] = output.warnings() else { panic!("{odd}: {:?}", output.warnings()) };
        assert!(folder.relative(warning).starts_with("project/manifest.json:2:1: "), "{warning}");
        assert!(output.files().any(|(_, text)| text.contains("odd?: unknown;")));
    }
}
