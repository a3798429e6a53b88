// A small bfloo CLI, with no dependency but this package. It writes the same bytes as its twin in Rust,
// `examples/mini_bfloo.rs`.
//
//     bun build --compile mini_bfloo.ts --outfile mini_bfloo
//     ./mini_bfloo FOLDER init examples/library.json
//     ./mini_bfloo FOLDER status
//     ./mini_bfloo FOLDER add-column TABLE NAME TYPE

import { existsSync, readFileSync } from "node:fs";

import type { Column, Entry, Manifest, Project, Stored, Working } from "bfloo-spec";
import { dialects, diff, manifest, openProject, postgresql } from "bfloo-spec";

const DIALECT = dialects.cli;
const HEADER = "mini_bfloo keeps this file up to date.\n\n";

/** A schema as a server would send it. */
interface Remote {
  id: string;
  name: string;
  snapshots: { id: string; label: string; parent: string | null; done: boolean; created: string; content: Stored }[];
}

function run([folder = "", command, ...rest]: string[]): string {
  const [first = "", second = "", third = ""] = rest;
  if (command === "init" && rest.length === 1) {
    return init(folder, JSON.parse(readFileSync(first, "utf8")));
  } else if (command === "status" && rest.length === 0) {
    return status(openProject(folder, { structureOnly: true }));
  } else if (command === "add-column" && rest.length === 3) {
    return addColumn(openProject(folder), first, second, third);
  }
  return fail("usage: FOLDER init JSON | FOLDER status | FOLDER add-column TABLE NAME TYPE");
}

/**
 * Writes a project for `remote`. Its last snapshot is the current one.
 *
 * The server has the last word on its snapshots, so only their structure is checked.
 */
function init(root: string, { id, name, snapshots }: Remote): string {
  if (existsSync(DIALECT.configPath(root))) {
    fail("there is a project here already");
  }
  const report = DIALECT.validateSchemaName(name);
  if (!report.valid) {
    fail(report.toString());
  }
  const stored = postgresql.v15_0.stored().structureOnly();
  const current = postgresql.v15_0.working().structureOnly();
  const entries: Manifest["snapshots"] = {};

  for (const [index, snapshot] of snapshots.entries()) {
    const { label, content, created: createdAt, parent: parentId } = snapshot;
    const status = snapshot.done ? "done" : "draft";
    const fields = { label, createdAt, parentId, status, syncState: "synced", syncedAt: createdAt } as const;
    let entry: Entry;
    if (index + 1 < snapshots.length) {
      entry = stored.newEntry(content, fields);
      stored.save(DIALECT.storedPath(root, name, entry.file), content);
    } else {
      const file: Working = { schema: { name }, snapshot: { ...content, label, "engine-version": "v15.0" } };
      current.save(DIALECT.workingPath(root, name), file);
      entry = current.newEntry(file, fields);
    }
    entries[snapshot.id] = entry;
  }
  manifest().save(DIALECT.manifestPath(root, name), { "schema-id": id, snapshots: entries }, { header: HEADER });

  const settings = { key: "${BFLOO_KEY}", engine: "PostgreSQL" } as const;
  postgresql.config().save(DIALECT.configPath(root), { schemas: { [name]: settings } });
  return `${name}: ${snapshots.length} snapshots`;
}

function status(project: Project): string {
  const sections = project.schemas.map((schema) => {
    const current = schema.current ?? fail("no snapshot is current");
    const parent = schema.parent(current);
    const state = schema.isEdited() ? "edited" : "unchanged";
    const changes = diff(parent?.read() ?? { tables: [] }, schema.readWorking());
    return `${schema.name}: ${current.label}, after ${parent?.label ?? "nothing"}, ${state}\n${changes}`;
  });
  return sections.join("").trimEnd();
}

function addColumn(project: Project, table: string, name: string, type: string): string {
  const schema = project.schemas[0] ?? fail("the project has no schema");
  const working = schema.readWorking(postgresql.v15_0.working());
  const { columns } = working.snapshot?.tables.find((own) => own.name === table) ?? fail("there is no such table");

  // `save` refuses a type that does not exist.
  columns.push({ id: Math.max(0, ...columns.map(({ id }) => id)) + 1, name, type } as Column);
  postgresql.v15_0.working().save(schema.workingPath, working);
  return `added ${table}.${name}`;
}

function fail(message: string): never {
  throw new Error(message);
}

try {
  console.log(run(process.argv.slice(2)));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
