// Loads the Node-API addon.

import { readFileSync } from "node:fs";

import type * as Binding from "../native/binding.js";

function load(): typeof Binding {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- An import cannot be caught.
    return require("../native/binding.js");
  } catch (cause) {
    const platform = `${process.platform}-${process.arch}`;
    const help = usesMusl()
      ? `${platform} with musl, as in Alpine. The released binaries need glibc: use a system that has it, or build`
      : `${platform}. Install the package for this platform beside it, keep both out of a bundle, or build`;
    throw new Error(`bfloo-spec has no binary that loads on ${help} the tarball on this platform.`, { cause });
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
