// The specification of bfloo's files: offline validation, typed parsing, editing, projects, diff and SQL.

export type * from "../types/config/postgresql.js";
export type * from "../types/manifest.js";
export type { Stored } from "../types/postgresql/v15.0/snapshot/stored.js";
export type * from "../types/postgresql/v15.0/snapshot/working.js";
export * from "./accessors.js";
export type { Source } from "./arguments.js";
export { type DialectConventions, dialects, storedFileName, validateApiKey } from "./dialects.js";
export { type Change, type Changes, type DiffOptions, diff } from "./diff.js";
export type { FileOf, WithDefaults } from "./file-types.js";
export { type FileOptions, type FormatOptions, fixFile, formatFile, validateFile } from "./files.js";
export type { FixOptions, Fixed } from "./fixes.js";
export type { HistoryOptions, ProjectSchema } from "./project-schema.js";
export type { ProjectSnapshot, ProjectSqlOptions } from "./project-snapshot.js";
export { type Project, type ProjectFile, type ProjectOptions, openProject, validateProject } from "./project.js";
export type { Diagnostic, Dialect, Kind, ProjectReport, Report, TextEdit } from "./report.js";
export { ReportError } from "./report.js";
export type { NewEntry, Schema, SqlOptions, ValidateOptions, WriteOptions } from "./schema.js";
export { schemaFor } from "./schema.js";
export type { StandardSchema } from "./standard-schema.js";
export type * as v16_0 from "./v16_0.js";
