// The specification of bfloo's files: offline validation, typed parsing, editing, diff and SQL.

import type { Config } from "../types/config/postgresql.js";
import type { Manifest } from "../types/manifest.js";
import type { Stored } from "../types/postgresql/v15.0/snapshot/stored.js";
import type { Tables, Working } from "../types/postgresql/v15.0/snapshot/working.js";
import { addon } from "./addon.js";
import { toOptions, toText } from "./arguments.js";
import type { Kind, ProjectReport, Report } from "./report.js";
import { Schema, type ValidateOptions } from "./schema.js";

export type * from "../types/config/postgresql.js";
export type * from "../types/manifest.js";
export type * from "../types/postgresql/v15.0/snapshot/working.js";
export type { Source } from "./arguments.js";
export { type Change, type Changes, type DiffOptions, diff } from "./diff.js";
export type { Diagnostic, Dialect, Kind, ProjectReport, Report, TextEdit } from "./report.js";
export { ReportError } from "./report.js";
export type { Schema, Stored, ValidateOptions };

function accessor<T>(path: string): () => Schema<T> {
  const schema = new Schema<T>(path);
  return () => schema;
}

/** Returns the schema of a manifest, which is the history of one database schema. */
export const manifest = accessor<Manifest>("manifest.json");

/** The schemas for PostgreSQL. */
export const postgresql = {
  /** Returns the schema of a project's configuration. */
  config: accessor<Config>("config/postgresql.json"),
  v15_0: {
    /** Returns the schema of the current snapshot. */
    working: accessor<Working>("postgresql/v15.0/snapshot/working.json"),
    /** Returns the schema of a past snapshot. */
    stored: accessor<Stored>("postgresql/v15.0/snapshot/stored.json"),
    /** Returns the schema of a bare list of tables. */
    tables: accessor<Tables>("postgresql/v15.0/tables.json"),
  },
} as const;

export interface FileOptions extends ValidateOptions {
  /** The file's kind. By default its project tells that, or else its content. */
  kind?: Kind | undefined;
}

/** Checks the file at `path`, as `bfloo-spec validate` does. */
export function validateFile(path: string, options: FileOptions = {}): Report {
  const { kind, dialect } = toOptions(options, ["kind", "dialect"]);
  return JSON.parse(addon.validateFile(toText(path, "the path"), kind, dialect));
}

/** Checks every file of the project around the folder `path`, alone and against the others. */
export function validateProject(path: string, options: ValidateOptions = {}): ProjectReport {
  const { dialect } = toOptions(options, ["dialect"]);
  return JSON.parse(addon.validateProject(toText(path, "the path"), dialect));
}
