// The specification of bfloo's files: offline validation, typed parsing, editing, diff and SQL.

import { addon } from "./addon.js";
import { toOptions, toText } from "./arguments.js";
import type { Kind, ProjectReport, Report } from "./report.js";
import type { Schema, ValidateOptions } from "./schema.js";

export type * from "../types/config/postgresql.js";
export type * from "../types/manifest.js";
export type { Stored } from "../types/postgresql/v15.0/snapshot/stored.js";
export type * from "../types/postgresql/v15.0/snapshot/working.js";
export * from "./accessors.js";
export type { Source } from "./arguments.js";
export { type Change, type Changes, type DiffOptions, diff } from "./diff.js";
export type { Diagnostic, Dialect, Kind, ProjectReport, Report, TextEdit } from "./report.js";
export { ReportError } from "./report.js";
export type * as v16_0 from "./v16_0.js";
export type { Schema, ValidateOptions };

export interface FileOptions extends ValidateOptions {
  /** The file's kind. By default its project tells that, or else its content. */
  kind?: Kind | undefined;
  /** The version of a snapshot that neither a manifest nor the file gives one, such as `v15.0`. */
  engineVersion?: string | undefined;
}

/** Checks the file at `path`, as `bfloo-spec validate` does. */
export function validateFile(path: string, options: FileOptions = {}): Report {
  const { kind, dialect, engineVersion } = toOptions(options, ["kind", "dialect", "engineVersion"]);
  return JSON.parse(addon.validateFile(toText(path, "the path"), kind, dialect, engineVersion));
}

/** Checks every file of the project around the folder `path`, alone and against the others. */
export function validateProject(path: string, options: ValidateOptions = {}): ProjectReport {
  const { dialect } = toOptions(options, ["dialect"]);
  return JSON.parse(addon.validateProject(toText(path, "the path"), dialect));
}
