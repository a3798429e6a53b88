// Compares two snapshots.

import { addon } from "./addon.js";
import { type Source, toBytes, toOptions } from "./arguments.js";
import { type Report, unwrap } from "./report.js";

export interface DiffOptions {
  /** Whether tables, columns and the other objects are matched by `id`, the default, or by `name`. */
  match?: "id" | "name" | undefined;
  /** The codes of the hazards to accept, such as `data-loss`. */
  allow?: readonly string[] | undefined;
  /** The codes of the hazards to make errors. */
  deny?: readonly string[] | undefined;
  /** The version of each text that names none itself, such as `v16.0`. */
  engineVersion?: string | undefined;
  /** The zone of the times that have none, such as `Europe/Berlin`, for a conversion to or from `timestamptz`. */
  timeZone?: string | undefined;
  /** Whether to plan a migration that keeps writers going. Its SQL is a script for psql. */
  online?: boolean | undefined;
  /** How many milliseconds a statement waits for a lock, by default 5000. Zero waits for ever. */
  lockTimeout?: number | undefined;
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

/**
 * Compares two working files, stored files or lists of tables. If `oldText` is `null`, every table
 * is new. Throws a `ReportError` if a file is invalid.
 */
export function diff(oldText: Source | null, newText: Source, options: DiffOptions = {}): Changes {
  const known = ["match", "allow", "deny", "engineVersion", "timeZone", "online", "lockTimeout"] as const;
  const { match: by = "id", allow = [], deny = [], online = false, ...optional } = toOptions(options, known);
  const { lockTimeout } = optional;
  if (lockTimeout !== undefined && !(Number.isInteger(lockTimeout) && lockTimeout >= 0 && lockTimeout < 2 ** 31)) {
    throw new TypeError("lockTimeout must be a whole number of milliseconds, from 0 to 2147483647");
  }
  const old = oldText === null ? null : toBytes(oldText, "the old text");
  const text = toBytes(newText, "the new text");
  const codes = { allow: allow as string[], deny: deny as string[] };
  const found = unwrap(addon.diff(old, text, { by, online, ...codes, ...optional }));
  return {
    changes: JSON.parse(found.changes),
    report: JSON.parse(found.report),
    sql: () => unwrap(found.sql),
    toString: () => found.text,
  };
}
