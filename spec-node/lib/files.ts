// Checks, fixes and formats a file of any kind where it lies.

import type * as Binding from "../native/binding.js";
import { addon } from "./addon.js";
import { toText } from "./arguments.js";
import { type FixOptions, type Fixed, toFixed } from "./fixes.js";
import { type Checked, type OptionsOrIndex, flag, toOptions } from "./options.js";
import { type Kind, type Report, toReport, unwrap } from "./report.js";
import type { ValidateOptions } from "./schema.js";

export interface FileOptions extends ValidateOptions {
  /** The file's kind. By default its project tells that, or else its content. */
  kind?: Kind | undefined;
  /** The version of a snapshot that neither a manifest nor the file gives one, such as `v15.0`. */
  engineVersion?: string | undefined;
}

export interface FormatOptions extends Pick<FileOptions, "kind"> {
  /** Whether to leave the file as it is. */
  check?: boolean | undefined;
}

const fileChecks = { kind: toText, dialect: toText, engineVersion: toText };

/** Checks the file at `path`, as `bfloo-spec validate` does. */
export function validateFile(path: string, options?: OptionsOrIndex<FileOptions>): Report {
  return toReport(addon.validateFile(toFile(path, toOptions(options, fileChecks))));
}

/** Applies each safe fix to the file at `path` and saves it, as `bfloo-spec validate --fix` does. */
export function fixFile(path: string, options?: OptionsOrIndex<FileOptions & FixOptions>): Fixed {
  const { unsafe = false, ...rest } = toOptions(options, { ...fileChecks, unsafe: flag });
  return toFixed(unwrap(addon.fixFile(toFile(path, rest), unsafe)));
}

/** Formats the file at `path`, as `bfloo-spec fmt` does. Returns whether that changes it. */
export function formatFile(path: string, options?: OptionsOrIndex<FormatOptions>): boolean {
  const { check = false, ...rest } = toOptions(options, { kind: toText, check: flag });
  return unwrap(addon.formatFile(toFile(path, rest), check));
}

function toFile(path: unknown, options: Checked<typeof fileChecks>): Binding.FileArguments {
  return { path: toText(path, "the path"), ...options };
}
