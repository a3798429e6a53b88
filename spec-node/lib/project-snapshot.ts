// A snapshot in a project: an entry of a manifest, or the working file.

import type * as Binding from "../native/binding.js";
import { toText, typeOf } from "./arguments.js";
import type { FileOf } from "./file-types.js";
import { bindMethods } from "./methods.js";
import { type Checked, toOptions } from "./options.js";
import * as origins from "./origins.js";
import { unwrap } from "./report.js";
import { Schema, type SqlOptions, schemaAt } from "./schema.js";

/** Without either option, the PostgreSQL schema is the one that all environments agree on. */
export interface ProjectSqlOptions extends SqlOptions {
  /** The environment whose `target-schema` counts. */
  env?: string | undefined;
}

/**
 * The place of a snapshot's file in the addon's project.
 * @internal
 */
export interface Handle extends Binding.SnapshotIndex {
  native: Binding.Project;
  structureOnly: boolean;
}

/** @internal */
export type SnapshotOutline = Pick<ProjectSnapshot, "id" | "label" | "parentId" | "isDraft" | "isCurrent" | "path">;

/** An entry of a schema's manifest. `readManifest` has all its fields, under its id. */
export class ProjectSnapshot {
  readonly id: string;
  readonly label: string;
  readonly parentId: string | null;
  /** Whether the snapshot may still change. */
  readonly isDraft: boolean;
  /** Whether its file is the working file, and not a stored one. */
  readonly isCurrent: boolean;
  /** The path of its file, or where that belongs if it does not exist. */
  readonly path: string;
  readonly #handle: Handle;

  /** @internal */
  constructor(outline: SnapshotOutline, handle: Handle) {
    this.id = outline.id;
    this.label = outline.label;
    this.parentId = outline.parentId;
    this.isDraft = outline.isDraft;
    this.isCurrent = outline.isCurrent;
    this.path = outline.path;
    this.#handle = handle;
    bindMethods(this);
  }

  /** An error calls it by this name, and `diff` does not take it for a file's value. */
  get [Symbol.toStringTag](): string {
    return "ProjectSnapshot";
  }

  /** Returns the schema of its file's kind and version. */
  schema(): Schema<FileOf["working" | "stored"]> {
    return fileSchema(this.#handle);
  }

  /** Reads its file into the type of `schema`, and refuses one of another version. */
  read<T>(schema: Schema<T>): T;
  /** Reads its file in its own version: a working file if it is current, and else a stored one. */
  read(): FileOf["working" | "stored"];
  read<T>(schema?: Schema<T>): T {
    return read(this.#handle, this.path, schema);
  }

  /** Returns the statements that create its tables. Throws if it is `done` and its file has been edited. */
  sql(options?: ProjectSqlOptions): string {
    return sql(this.#handle, options);
  }
}

/** @internal */
export function fileSchema<T>(handle: Handle): Schema<T> {
  return schemaAt(unwrap(handle.native.schemaPath(handle)), handle.structureOnly);
}

/** @internal */
export function read<T>(handle: Handle, path: string, schema: Schema<T> = fileSchema(handle)): T {
  if (!(schema instanceof Schema)) {
    throw new TypeError(`the schema must be one such as postgresql.v15_0.working(), but is ${typeOf(schema)}`);
  }
  const { json, digest } = unwrap(handle.native.read(handle, schema.native));
  return origins.opened(JSON.parse(json), schema.path, path, digest);
}

/** @internal */
export function sql(handle: Handle, options: unknown): string {
  return unwrap(handle.native.sql(handle, toTargetArguments(toOptions(options, targetChecks))));
}

/** @internal */
export const targetChecks = { env: toText, targetSchema: toText };

/** @internal */
export function toTargetArguments({ env, targetSchema }: Checked<typeof targetChecks>): Binding.TargetArguments {
  if (env !== undefined && targetSchema !== undefined) {
    throw new TypeError("only one of the options `env` and `targetSchema` can be given");
  }
  return { env, targetSchema };
}
