// The paths and names of a new project.

import type * as Binding from "../native/binding.js";
import { addon } from "./addon.js";
import { toText, toTime } from "./arguments.js";
import { bindMethods } from "./methods.js";
import { type Dialect, type Report, toReport, unwrap } from "./report.js";

/**
 * Where the reader of one dialect wants each file, and which names it takes. A path throws a
 * `ReportError` for a name that would lead out of its folder.
 */
export class DialectConventions {
  private readonly native: Binding.Dialect;

  /** @internal */
  constructor(name: Dialect) {
    this.native = new addon.Dialect(name);
    bindMethods(this);
  }

  /** Returns where the configuration of the project at `root` belongs. */
  configPath(root: string): string {
    return this.native.configPath(toText(root, "the root"));
  }

  /** Returns where the working file of `schema` belongs, whose `dir` may be set. */
  workingPath(root: string, schema: string, dir?: string): string {
    const folder = dir === undefined ? undefined : toText(dir, "the dir");
    return unwrap(this.native.workingPath(toText(root, "the root"), toText(schema, "the schema"), folder));
  }

  /** Returns where the manifest of `schema` belongs. */
  manifestPath(root: string, schema: string): string {
    return unwrap(this.native.manifestPath(toText(root, "the root"), toText(schema, "the schema")));
  }

  /** Returns where the stored snapshot belongs that the manifest of `schema` calls `file`. */
  storedPath(root: string, schema: string, file: string): string {
    return unwrap(this.native.storedPath(toText(root, "the root"), toText(schema, "the schema"), toText(file, "the file")));
  }

  /** Checks the name of a schema in a configuration. What this dialect's reader refuses is an error. */
  validateSchemaName(name: string): Report {
    return toReport(this.native.validateSchemaName(toText(name, "the name")));
  }

  /** Checks the name of an environment in the same way. */
  validateEnvironmentName(name: string): Report {
    return toReport(this.native.validateEnvironmentName(toText(name, "the name")));
  }

  /** Checks the label of a snapshot in the same way. */
  validateLabel(label: string): Report {
    return toReport(this.native.validateLabel(toText(label, "the label")));
  }
}

export const dialects: Readonly<Record<Dialect, DialectConventions>> = {
  cli: new DialectConventions("cli"),
  spec: new DialectConventions("spec"),
};

/** Checks that `key` has the form of an API key of the bfloo service. The report never shows it. */
export function validateApiKey(key: string): Report {
  return toReport(addon.validateApiKey(toText(key, "the key")));
}

/** Returns the name of a snapshot's stored file: the date of `createdAt`, in UTC for a `Date`, and the label. */
export function storedFileName(createdAt: string | Date, label: string): string {
  return unwrap(addon.storedFileName(toTime(createdAt, "the time"), toText(label, "the label")));
}
