// Reports, with the fields of the command's `--format json`.

import type { Failure, RenderedReport } from "../native/binding.js";
import { flag, toOptions } from "./options.js";

/** A kind of bfloo file. */
export type Kind = "config" | "manifest" | "tables" | "stored" | "working";

/** The reader that files are meant for: the bfloo CLI, or one of the specification. */
export type Dialect = "cli" | "spec";

export interface DisplayOptions {
  /** Whether to add the escape sequences that colour the text in a terminal. */
  color?: boolean | undefined;
}

/** The errors and warnings of one file. It holds no secret. */
export interface Report {
  /** The file's path, or empty for a text or a value. */
  path: string;
  kind: Kind | null;
  /** Whether there is no error. Warnings do not count. */
  valid: boolean;
  diagnostics: Diagnostic[];
  /** How many more findings there are than `diagnostics` keeps. */
  omitted?: number;
  /** Returns the diagnostics as the command displays them. A copy of the report lacks this method. */
  toString(options?: DisplayOptions): string;
}

/** The reports of all files of a project. */
export interface ProjectReport {
  valid: boolean;
  files: Report[];
  /** Returns the diagnostics of all files as the command displays them. */
  toString(options?: DisplayOptions): string;
}

/** A place in a file. Lines and columns start at 1, and columns count code points. */
export interface Location {
  /** The JSON Pointer of the key or value, or empty for the file as a whole. */
  pointer: string;
  line: number | null;
  column: number | null;
}

/** One mistake, at the key or value to change. */
export interface Diagnostic extends Location {
  severity: "error" | "warning";
  /** A stable name, such as `unknown-key`. */
  code: string;
  message: string;
  help: string | null;
  note: string | null;
  related: (Location & { message: string; path: string })[];
  /** The edits that carry out the help. An unsafe fix is a guess for the user to confirm. */
  fix?: { safe: boolean; edits: TextEdit[] };
}

/** A replacement for a range of a file's text. */
export interface TextEdit {
  line: number;
  column: number;
  end_line: number;
  end_column: number;
  text: string;
}

/** The error for a file that is invalid, or cannot be read or written. */
export class ReportError extends Error {
  override readonly name = "ReportError";

  /** `message` is the report as the command displays it. */
  constructor(
    message: string,
    readonly report: Report,
  ) {
    super(message);
  }
}

/** @internal */
export function toReport({ json, text, colored }: RenderedReport): Report {
  return withDisplay(JSON.parse(json), (color) => (color ? colored : text));
}

/** @internal */
export function toProjectReport(files: Report[]): ProjectReport {
  const displays = (color: boolean) => files.map((file) => file.toString({ color })).filter((text) => text !== "");
  return withDisplay({ valid: files.every(({ valid }) => valid), files }, (color) => displays(color).join("\n"));
}

/** The method is not enumerable, so that the report still equals its JSON. */
function withDisplay<T extends object>(report: T, display: (color: boolean) => string): T {
  const value = (options?: DisplayOptions) => display(toOptions(options, { color: flag }).color ?? false);
  return Object.defineProperty(report, "toString", { value, configurable: true, writable: true });
}

/**
 * Returns the addon's result, or throws its failure.
 * @internal
 */
export function unwrap<T>(result: T | Failure): T {
  if (typeof result === "object" && result !== null && "failure" in result) {
    throw new ReportError(result.failure.text.trimEnd(), toReport(result.failure));
  }
  return result;
}
