// The options and the result of fixing a text or a file.

import type * as Binding from "../native/binding.js";
import { type Diagnostic, type Report, toReport } from "./report.js";
import type { ValidateOptions } from "./schema.js";

export interface FixOptions extends ValidateOptions {
  /** Whether to apply the unsafe fixes too. Those are guesses, so someone should review the result. */
  unsafe?: boolean | undefined;
}

export interface Fixed {
  /** The diagnostics that have been fixed. */
  fixed: Diagnostic[];
  /** What is left. */
  report: Report;
}

/** @internal */
export function toFixed({ fixed, report }: Binding.Fixed): Fixed {
  return { fixed: JSON.parse(fixed).diagnostics, report: toReport(report) };
}
