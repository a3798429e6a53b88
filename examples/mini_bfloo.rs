//! A small bfloo CLI, with no dependency but this crate and `serde_json`. Its twin in TypeScript is
//! `spec-node/examples/mini_bfloo.ts`.
//!
//! ```text
//! cargo run --example mini_bfloo -- FOLDER init examples/library.json
//! cargo run --example mini_bfloo -- FOLDER status
//! cargo run --example mini_bfloo -- FOLDER add-column TABLE NAME TYPE
//! ```

use std::error::Error;
use std::path::Path;

use serde_json::{Value, json};
use spec::manifest::{Status, SyncState};
use spec::postgresql::v15_0::{self, Column, EngineVersion, SchemaInfo, Snapshot, Stored, Working};
use spec::postgresql::{Config, SchemaConfig};
use spec::{Dialect, Manifest, Map, Project, ProjectSnapshot};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const DIALECT: Dialect = Dialect::Cli;
const HEADER: &str = "mini_bfloo keeps this file up to date.\n\n";

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    println!("{}", run(&args.iter().map(String::as_str).collect::<Vec<_>>())?);
    Ok(())
}

fn run(args: &[&str]) -> Result<String> {
    match *args {
        [folder, "init", file] => {
            init(Path::new(folder), &serde_json::from_slice(&std::fs::read(file)?)?)
        }
        [folder, "status"] => status(&Project::discover(folder)?.structure_only()),
        [folder, "add-column", table, name, ty] => {
            add_column(&Project::discover(folder)?, table, name, ty)
        }
        _ => {
            Err("usage: FOLDER init JSON | FOLDER status | FOLDER add-column TABLE NAME TYPE"
                .into())
        }
    }
}

fn text<'a>(object: &'a Value, key: &str) -> Result<&'a str> {
    object[key].as_str().ok_or_else(|| format!("`{key}` must be a string").into())
}

/// Writes a project for a schema as a server would send it. Its last snapshot is the current one.
///
/// The server has the last word on its snapshots, so only their structure is checked.
fn init(root: &Path, remote: &Value) -> Result<String> {
    if DIALECT.config_path(root).exists() {
        return Err("there is a project here already".into());
    }
    let name = text(remote, "name")?;
    let report = DIALECT.validate_schema_name(name);
    if !report.is_valid() {
        return Err(report.into());
    }
    let snapshots = remote["snapshots"].as_array().ok_or("`snapshots` must be a list")?;
    let (stored, current) = (v15_0::stored().structure_only(), v15_0::working().structure_only());
    let mut manifest = Manifest::new(Map::new());
    manifest.schema_id = Some(text(remote, "id")?.to_owned());

    for (index, snapshot) in snapshots.iter().enumerate() {
        let (label, created) = (text(snapshot, "label")?, text(snapshot, "created")?);
        let content = stored.parse(snapshot["content"].to_string())?;
        let mut entry = if index + 1 < snapshots.len() {
            let entry = stored.new_entry(&content, label, created)?;
            stored.save(DIALECT.stored_path(root, name, &entry.file)?, &content)?;
            entry
        } else {
            let file = working(name, label, content);
            current.save(DIALECT.working_path(root, name, None)?, &file)?;
            current.new_entry(&file, label, created)?
        };
        entry.parent_id = snapshot["parent"].as_str().map(str::to_owned);
        entry.status = if snapshot["done"] == true { Status::Done } else { Status::Draft };
        entry.sync_state = SyncState::Synced;
        entry.synced_at = Some(Some(created.to_owned()));
        manifest.snapshots.insert(text(snapshot, "id")?, entry);
    }
    spec::manifest().save_with_header(DIALECT.manifest_path(root, name)?, &manifest, HEADER)?;

    let config = Config::new([(name, SchemaConfig::new("${BFLOO_KEY}"))].into_iter().collect());
    Config::schema().save(DIALECT.config_path(root), &config)?;
    Ok(format!("{name}: {} snapshots", snapshots.len()))
}

fn working(name: &str, label: &str, content: Stored) -> Working {
    let mut snapshot = Snapshot::new(label, content.tables);
    snapshot.engine_version = Some(EngineVersion::V15_0);
    snapshot.description = content.description;
    let mut working = Working::new(SchemaInfo::new(name));
    working.snapshot = Some(snapshot);
    working
}

fn status(project: &Project) -> Result<String> {
    let mut lines = Vec::new();
    for schema in project.schemas() {
        let current = schema.current().ok_or("no snapshot is current")?;
        let parent = schema.parent(current);
        let label = parent.map_or("nothing", ProjectSnapshot::label);
        let state = if schema.is_edited()? { "edited" } else { "unchanged" };
        lines.push(format!("{}: {}, after {label}, {state}", schema.name(), current.label()));

        let old = parent.map_or(Ok(Stored::new(Vec::new())), ProjectSnapshot::read)?;
        let changes = schema.read_working::<Working>()?.diff(&old);
        lines.extend(changes.to_string().lines().map(str::to_owned));
    }
    Ok(lines.join("\n"))
}

fn add_column(project: &Project, table: &str, name: &str, ty: &str) -> Result<String> {
    let schema = project.schemas().first().ok_or("the project has no schema")?;
    let mut working = v15_0::working().edit(schema.working_path())?;
    let mut tables = working.snapshot.iter_mut().flat_map(|snapshot| &mut snapshot.tables);
    let columns =
        &mut tables.find(|own| own.name == table).ok_or("there is no such table")?.columns;

    let id = columns.iter().map(Column::id).max().unwrap_or(0) + 1;
    columns.push(serde_json::from_value(json!({"id": id, "name": name, "type": ty}))?);
    working.save()?;
    Ok(format!("added {table}.{name}"))
}

#[cfg(test)]
mod tests {
    use super::{Dialect, Project, run};

    #[test]
    fn the_commands_leave_a_project_without_findings() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().to_str().unwrap();
        assert_eq!(run(&[root, "init", "examples/library.json"]).unwrap(), "library: 2 snapshots");
        let status = run(&[root, "status"]).unwrap();
        assert!(
            status.starts_with("library: v2, after v1, unchanged\n") && !status.contains("lent_on")
        );

        let path = folder.path().join("db-schemas/library.yml");
        let before = format!("# Our books\n{}", std::fs::read_to_string(&path).unwrap());
        std::fs::write(&path, &before).unwrap();
        run(&[root, "add-column", "books", "lent_on", "date"]).unwrap();
        assert!(run(&[root, "add-column", "books", "lent_on", "date"]).is_err());
        let status = run(&[root, "status"]).unwrap();
        assert!(status.starts_with("library: v2, after v1, edited\n"), "{status}");
        assert!(status.contains("\n    + column lent_on: date"), "{status}");

        let added = "\n        - id: 2\n          name: lent_on\n          type: date\n";
        assert_eq!(std::fs::read_to_string(&path).unwrap(), before + added);
        assert_eq!(Project::discover_for(root, Dialect::Cli).unwrap().validate().to_string(), "");
    }
}
