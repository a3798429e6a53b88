// Loads the Node-API addon.

import { readFileSync } from "node:fs";

import type * as Binding from "../native/binding.js";

function load(): typeof Binding {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- An import cannot be caught.
    return require("../native/binding.js");
  } catch (cause) {
    const platform = `${process.platform}-${process.arch}`;
    const problem = `bfloo-spec has no binary that loads on ${platform}`;
    const message = usesMusl()
      ? `${problem} with musl, as in Alpine. The released binaries need glibc: use a system that has it, or build the tarball on this platform.`
      : `${problem}. Install the package for this platform beside it, keep both out of a bundle, or build the tarball on this platform.`;
    throw new Error(message, { cause });
  }
}

/** Looks where the generated loader does, which keeps its answer to itself. */
function usesMusl(): boolean {
  if (process.platform !== "linux") {
    return false;
  }
  try {
    return readFileSync("/usr/bin/ldd", "utf8").includes("musl");
  } catch {
    const report = process.report?.getReport() as { sharedObjects?: string[] } | undefined;
    return report?.sharedObjects?.some((path) => path.includes("musl")) ?? false;
  }
}

export const addon: typeof Binding = load();
