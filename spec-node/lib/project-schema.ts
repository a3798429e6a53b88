// One schema of a project, with its files and its history.

import type { Manifest } from "../types/manifest.js";
import { manifest } from "./accessors.js";
import { toText, typeOf } from "./arguments.js";
import { type Changes, type MigrationOptions, migrationChecks, toChanges, toDiffArguments } from "./diff.js";
import type { FileOf } from "./file-types.js";
import { bindMethods } from "./methods.js";
import { toOptions } from "./options.js";
import * as snapshots from "./project-snapshot.js";
import { type Handle, ProjectSnapshot, type ProjectSqlOptions, type SnapshotOutline } from "./project-snapshot.js";
import { type Report, toReport, unwrap } from "./report.js";
import type { Schema } from "./schema.js";

export interface HistoryOptions extends MigrationOptions, ProjectSqlOptions {
  /** The old snapshot or its label, by default the parent of `to`. With `null`, every table is new. */
  from?: ProjectSnapshot | string | null | undefined;
  /** The new snapshot or its label, by default the working file as it is now. */
  to?: ProjectSnapshot | string | undefined;
}

/** The PostgreSQL schema that a configuration names. */
export interface ConfiguredSqlOptions {
  /** It is absent for `public`, and if the configuration leaves it open. */
  targetSchema: string | undefined;
  /** The `unknown-target-schema` warning, if it is left open. The SQL repeats it in a comment. */
  warning: Report | undefined;
}

/** @internal */
export interface SchemaOutline
  extends Pick<ProjectSchema, "name" | "engine" | "working" | "workingPath" | "manifest" | "manifestPath" | "stored"> {
  snapshots: SnapshotOutline[];
}

/** One schema of a project. A method throws a `ReportError` if a file that it needs is missing or invalid. */
export class ProjectSchema {
  /** Its name in the configuration. */
  readonly name: string;
  readonly engine: string;
  /** The path of the working file, if it exists. */
  readonly working: string | null;
  /** The path of the working file, or where it belongs. */
  readonly workingPath: string;
  /** The path of the manifest, if it exists. */
  readonly manifest: string | null;
  /** The path of the manifest, or where it belongs. */
  readonly manifestPath: string;
  /** The paths of the stored files that exist, in the order of the manifest. */
  readonly stored: readonly string[];
  /** The entries of the manifest, in order. One whose id, label or file is invalid is left out. */
  readonly snapshots: readonly ProjectSnapshot[];
  /** The entry that describes the working file. */
  readonly current: ProjectSnapshot | undefined;
  readonly #handle: Handle;

  /** @internal */
  constructor(outline: SchemaOutline, handle: Handle) {
    this.name = outline.name;
    this.engine = outline.engine;
    this.working = outline.working;
    this.workingPath = outline.workingPath;
    this.manifest = outline.manifest;
    this.manifestPath = outline.manifestPath;
    this.stored = outline.stored;
    this.snapshots = outline.snapshots.map((entry, snapshot) => new ProjectSnapshot(entry, { ...handle, snapshot }));
    this.current = this.snapshots.find(({ isCurrent }) => isCurrent);
    this.#handle = handle;
    bindMethods(this);
  }

  /** Returns the entry that `snapshot` was made from. */
  parent(snapshot: ProjectSnapshot | string): ProjectSnapshot | undefined {
    const parentId = this.snapshots[this.#indexOf(snapshot, "the snapshot")]?.parentId;
    return this.snapshots.find(({ id }) => id === parentId);
  }

  /** Returns the schema of the working file's version, whose `save` writes it. */
  workingSchema(): Schema<FileOf["working"]> {
    return snapshots.fileSchema(this.#handle);
  }

  /** Reads the working file into the type of `schema`, and refuses one of another version. */
  readWorking<T>(schema: Schema<T>): T;
  /** Reads the working file in its own version, and remembers what was read for `save`. */
  readWorking(): FileOf["working"];
  readWorking<T>(schema?: Schema<T>): T {
    return snapshots.read(this.#handle, this.workingPath, schema);
  }

  /** Reads the manifest, and remembers what was read for `save`. */
  readManifest(): Manifest {
    return (this.#handle.structureOnly ? manifest().structureOnly() : manifest()).open(this.manifestPath);
  }

  /** Returns whether the working file differs from what the current entry has recorded, or has none. */
  isEdited(): boolean {
    return unwrap(this.#handle.native.isEdited(this.#handle.schema));
  }

  /** Returns the `target-schema` of the environment `env`, or else the one that all agree on. */
  sqlOptions(env?: string): ConfiguredSqlOptions {
    const { native, schema } = this.#handle;
    const { targetSchema, warning } = unwrap(native.target(schema, env === undefined ? env : toText(env, "the environment")));
    return { targetSchema, warning: warning && toReport(warning) };
  }

  /** Returns the statements that create the tables of the working file. */
  sql(options?: ProjectSqlOptions): string {
    return snapshots.sql(this.#handle, options);
  }

  /** Compares two snapshots. The migration takes each step between them, through their common ancestor. */
  diff(options?: HistoryOptions): Changes {
    const index = (value: unknown, name: string) => this.#indexOf(value, name);
    const checked = toOptions(options, { from: index, to: index, ...migrationChecks, ...snapshots.targetChecks });
    const from = options?.from === null ? null : { snapshot: checked.from };
    const to = { schema: this.#handle.schema, snapshot: checked.to };
    return toChanges(this.#handle.native.diff(from, to, snapshots.toTargetArguments(checked), toDiffArguments(checked)));
  }

  #indexOf(snapshot: unknown, name: string): number {
    if (typeof snapshot !== "string" && !(snapshot instanceof ProjectSnapshot)) {
      throw new TypeError(`${name} must be a snapshot or a label, but is ${typeOf(snapshot)}`);
    }
    const index = this.snapshots.findIndex(({ id, label }) =>
      typeof snapshot === "string" ? label === snapshot : id === snapshot.id,
    );
    if (index < 0) {
      const labels = this.snapshots.map(({ label }) => JSON.stringify(label)).join(", ") || "none";
      throw new RangeError(`${name} is not in the history of ${JSON.stringify(this.name)}, whose labels are ${labels}`);
    }
    return index;
  }
}
