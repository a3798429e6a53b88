//! Generates the parts of the npm package that follow from `schemas-src/`.

use std::fmt::Write as _;
use std::fs;

use spec_build::Compiler;
use spec_schema::__private::{Module, snake_case};

use crate::{Folder, assert_is_file};

/// Returns the TypeScript module that has an accessor for each schema of the registry.
pub(crate) fn accessors() -> String {
    let compiler =
        Compiler::new("schemas-src", "https://schemas.example").in_memory(spec::sources());
    let output = compiler.compile().unwrap();
    let index = output.index();
    let identifier = |name: &str| snake_case(&name.to_lowercase());

    let mut code = String::from(
        "// Generated from schemas-src. Do not edit.\n\nimport { accessor } from \"./schema.js\";\n\n",
    );
    code +=
        &declarations(&index.manifest, "", |name, value| format!("export const {name} = {value};"));
    let property = |name: &str, value: &str| format!("{name}: {value},");
    for engine in &index.engines {
        let (name, constant) = (&engine.name, identifier(&engine.name));
        writeln!(code, "\n/** The schemas for {name}. */\nexport const {constant} = {{").unwrap();
        code += &declarations(&engine.config, "  ", property);
        for version in &engine.versions {
            let inner = declarations(&version.module, "    ", property);
            writeln!(code, "  {}: {{\n{inner}  }},", identifier(&version.name)).unwrap();
        }
        code += "} as const;\n";
    }
    code
}

/// Returns what `declare` makes of the name and the value of each accessor of `module`.
fn declarations(module: &Module, indent: &str, declare: impl Fn(&str, &str) -> String) -> String {
    let mut code = String::new();
    for root in &module.roots {
        let subject = match root.kind.as_str() {
            "config" => "a project's configuration",
            "manifest" => "a manifest, which is the history of one database schema",
            "tables" => "a bare list of tables",
            "stored" => "a past snapshot",
            "working" => "the current snapshot",
            other => panic!("the kind `{other}` needs a description"),
        };
        let (path, ty) = (&root.path, &module.types[root.ty].name);
        let types = path.replace(".json", ".js");
        let value =
            format!("accessor<import(\"../types/{types}\").{ty}>(\n{indent}  {path:?},\n{indent})");
        let declaration = declare(&root.kind, &value);
        writeln!(code, "{indent}/** Returns the schema of {subject}. */\n{indent}{declaration}")
            .unwrap();
    }
    code
}

#[test]
fn the_accessors_are_up_to_date() {
    assert_is_file(&accessors(), "spec-node/lib/accessors.ts");
}

#[test]
fn the_types_are_up_to_date() {
    let folder = Folder::of(&[]);
    assert_eq!(folder.run("generate --typescript --base-url https://schemas.example").code, 0);
    for file in spec::schemas().iter().map(|schema| schema.path().replace(".json", ".d.ts")) {
        let generated = fs::read_to_string(folder.path("output").join(&file)).unwrap();
        let declarations: String = generated.lines().map(allow_undefined).collect();
        assert_is_file(&declarations, &format!("spec-node/types/{file}"));
    }
}

/// Returns `line` with `undefined` in the type of each optional key. The package takes that for an absent
/// key, and under `exactOptionalPropertyTypes` the type must say so.
fn allow_undefined(line: &str) -> String {
    let is_comment = line.trim_start().starts_with(['/', '*']);
    let line = line.replace("?: never", "?: undefined");
    if is_comment || line.matches("?: ").count() == line.matches("?: undefined").count() {
        return line + "\n";
    }
    format!(
        "{} | undefined;\n",
        line.strip_suffix(';').expect("an optional key has a line of its own")
    )
}
