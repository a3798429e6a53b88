// Finds a project, and lists its schemas and files.

import type * as Binding from "../native/binding.js";
import type { Config } from "../types/config/postgresql.js";
import { postgresql } from "./accessors.js";
import { addon } from "./addon.js";
import { toText } from "./arguments.js";
import { bindMethods } from "./methods.js";
import { type OptionsOrIndex, flag, toOptions } from "./options.js";
import { ProjectSchema, type SchemaOutline } from "./project-schema.js";
import { type Dialect, type Kind, type ProjectReport, type Report, toProjectReport, toReport, unwrap } from "./report.js";
import { type ValidateOptions, toDialect } from "./schema.js";

export interface ProjectOptions extends ValidateOptions {
  /** Whether reading a file and `isEdited` check its structure alone. `validate` always checks all. */
  structureOnly?: boolean | undefined;
}

/** A file of a project. */
export interface ProjectFile {
  readonly path: string;
  /** It is `null` for a history folder that nothing lists. */
  readonly kind: Kind | null;
  /** Checks the file, on its own and against its manifest's entry. */
  validate(): Report;
}

interface ProjectOutline extends Pick<Project, "root" | "dialect" | "configPath"> {
  files: Omit<ProjectFile, "validate">[];
  schemas: SchemaOutline[];
}

/**
 * A bfloo project in either layout. Its lists come from the configuration and the manifests as they were
 * when it was opened, so open it again after changing one. All its paths are absolute.
 */
export class Project {
  /** The folder that the configuration belongs to. */
  readonly root: string;
  /** By default it is `cli` if the configuration is `bfloo.yml`. */
  readonly dialect: Dialect;
  readonly configPath: string;
  /** The schemas, in the order of the configuration. One whose name or engine is invalid is left out. */
  readonly schemas: readonly ProjectSchema[];
  /** The configuration, and then each schema's files. */
  readonly files: readonly ProjectFile[];

  /** @internal */
  constructor(native: Binding.Project, structureOnly: boolean) {
    const outline: ProjectOutline = JSON.parse(native.outline());
    this.root = outline.root;
    this.dialect = outline.dialect;
    this.configPath = outline.configPath;
    this.schemas = outline.schemas.map((schema, index) => new ProjectSchema(schema, { native, structureOnly, schema: index }));
    this.files = outline.files.map((file, index) => ({ ...file, validate: () => toReport(native.validateFile(index)) }));
    bindMethods(this);
  }

  /** Returns the schema with this name. */
  schema(name: string): ProjectSchema | undefined {
    toText(name, "the name");
    return this.schemas.find((schema) => schema.name === name);
  }

  /** Reads the configuration, and remembers what was read for `save`. */
  readConfig(): Config {
    return postgresql.config().open(this.configPath);
  }

  /** Checks every file, on its own and against the others. */
  validate(): ProjectReport {
    return toProjectReport(this.files.map((file) => file.validate()));
  }
}

/**
 * Finds the project around `folder`: the nearest folder, going up, with a configuration file. Throws a
 * `ReportError` if there is none. What is wrong with its files shows in `validate`.
 */
export function openProject(folder = ".", options?: OptionsOrIndex<ProjectOptions>): Project {
  const { dialect, structureOnly = false } = toOptions(options, { dialect: toText, structureOnly: flag });
  return new Project(unwrap(addon.openProject(toText(folder, "the path"), dialect, structureOnly)), structureOnly);
}

/** Checks every file of the project around the folder `path`. If there is none, the report says so. */
export function validateProject(path: string, options?: OptionsOrIndex<ValidateOptions>): ProjectReport {
  return toProjectReport(addon.validateProject(toText(path, "the path"), toDialect(options)).map(toReport));
}
