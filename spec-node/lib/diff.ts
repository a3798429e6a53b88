// Compares two snapshots.

import type * as Binding from "../native/binding.js";
import { addon } from "./addon.js";
import { type Source, tagOf, toBytes, toJson, toText, typeOf } from "./arguments.js";
import type { FileOf } from "./file-types.js";
import { type Checked, flag, milliseconds, texts, toOptions } from "./options.js";
import { schemaOf } from "./origins.js";
import { type Report, toReport, unwrap } from "./report.js";
import type { SqlOptions } from "./schema.js";

export interface MigrationOptions extends SqlOptions {
  /** Whether tables, columns and the other objects are matched by `id`, the default, or by `name`. */
  match?: "id" | "name" | undefined;
  /** The codes of the hazards to accept, such as `data-loss`. */
  allow?: readonly string[] | undefined;
  /** The codes of the hazards to make errors. */
  deny?: readonly string[] | undefined;
  /** The zone of the times that have none, such as `Europe/Berlin`, for a conversion to or from `timestamptz`. */
  timeZone?: string | undefined;
  /** Whether to plan a migration that keeps writers going. Its SQL is a script for psql. */
  online?: boolean | undefined;
  /** How many milliseconds a statement waits for a lock, by default 5000. Zero waits for ever. */
  lockTimeout?: number | undefined;
}

export interface DiffOptions extends MigrationOptions {
  /** The version of each snapshot for which nothing else tells one, such as `v16.0`. */
  engineVersion?: string | undefined;
}

type Scalar = string | number | boolean | null;

/** One difference, as in `bfloo-spec diff --format json`. */
export interface Change {
  kind:
    | "added"
    | "dropped"
    | "renamed"
    | "type"
    | "default"
    | "nullable"
    | "definition"
    | "description"
    | "revalidated"
    | "identity";
  object: "snapshot" | "table" | "column" | "bound" | "constraint" | "index" | "enum" | "value";
  table: string | null;
  column: string | null;
  constraint: string | null;
  /** These three are present only where they apply. */
  index?: string;
  enum?: string;
  value?: string;
  /** Only the default of an array is a list. */
  before: Scalar | Scalar[];
  after: Scalar | Scalar[];
  hazards: { code: string; message: string }[];
  /** What the change does to a table that is in use. It is absent for a new table, an enum and the snapshot. */
  cost?: { work: "instant" | "scan" | "rewrite"; blocks: "nothing" | "writes" | "reads_and_writes" };
}

/** All that differs between two snapshots. */
export interface Changes {
  changes: Change[];
  /** A diagnostic for each hazard, at its line in the new snapshot. */
  report: Report;
  /** Returns the migration. Throws on an error, and on `data-loss` or `changed-id` unless allowed. */
  sql(): string;
  /** Returns the changes as a list that is grouped by table. */
  toString(): string;
}

/** A snapshot: the content of a file, or its value. */
export type Comparable = Source | FileOf["working" | "stored" | "tables"];

/**
 * Compares two working files, stored files or lists of tables. If `oldSide` is `null`, every table is
 * new. Throws a `ReportError` if a text is invalid, or a value has the wrong structure. If a value only
 * breaks a rule, the changes have its report and no SQL.
 */
export function diff(oldSide: Comparable | null, newSide: Comparable, options?: DiffOptions): Changes {
  const { engineVersion, ...rest } = toOptions(options, { ...migrationChecks, engineVersion: toText });
  const old = oldSide === null ? null : toOperand(oldSide, "the old snapshot");
  const operand = toOperand(newSide, "the new snapshot");
  return toChanges(addon.diff(old, operand, engineVersion, rest.targetSchema, toDiffArguments(rest)));
}

function toOperand(side: unknown, name: string): Uint8Array | Binding.SnapshotValue {
  if (typeof side === "string" || ArrayBuffer.isView(side)) {
    return toBytes(side, name);
  }
  if (!Array.isArray(side) && tagOf(side) !== "Object") {
    throw new TypeError(`${name} must be a text or a file's value, but is ${typeOf(side)}`);
  }
  return { json: toJson(side), schema: schemaOf(side as object) };
}

/** @internal */
export const migrationChecks = {
  match: toText,
  allow: texts,
  deny: texts,
  timeZone: toText,
  online: flag,
  lockTimeout: milliseconds,
  targetSchema: toText,
};

/** @internal */
export function toDiffArguments(options: Checked<typeof migrationChecks>): Binding.DiffArguments {
  const { match: by = "id", allow = [], deny = [], online = false, timeZone, lockTimeout } = options;
  return { by, allow, deny, online, timeZone, lockTimeout };
}

/** @internal */
export function toChanges(result: Binding.Diff | Binding.Failure): Changes {
  const found = unwrap(result);
  return {
    changes: JSON.parse(found.changes),
    report: toReport(found.report),
    sql: (options?: unknown) => {
      if (options !== undefined) {
        throw new TypeError("the `sql` of changes takes no options; give them to `diff`");
      }
      return unwrap(found.sql);
    },
    toString: () => found.text,
  };
}
