// Compares two snapshots.

import { addon } from "./addon.js";
import { type Source, toBytes, toOptions } from "./arguments.js";
import { type Report, unwrap } from "./report.js";

export interface DiffOptions {
  /** Whether tables, columns and constraints are matched by `id`, the default, or by `name`. */
  match?: "id" | "name" | undefined;
  /** The codes of the hazards to accept, such as `data-loss`. */
  allow?: readonly string[] | undefined;
  /** The codes of the hazards to make errors. */
  deny?: readonly string[] | undefined;
}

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
    | "revalidated";
  object: "snapshot" | "table" | "column" | "bound" | "constraint";
  table: string | null;
  column: string | null;
  constraint: string | null;
  before: string | number | boolean | null;
  after: string | number | boolean | null;
  hazards: { code: string; message: string }[];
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
  const { match = "id", allow = [], deny = [] } = toOptions(options, ["match", "allow", "deny"]);
  const old = oldText === null ? null : toBytes(oldText, "the old text");
  const found = unwrap(
    addon.diff(old, toBytes(newText, "the new text"), match, allow as string[], deny as string[]),
  );
  return {
    changes: JSON.parse(found.changes),
    report: JSON.parse(found.report),
    sql: () => unwrap(found.sql),
    toString: () => found.text,
  };
}
