// Loads the Node-API addon.

import type * as Binding from "../native/binding.js";

function load(): typeof Binding {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- An import cannot be caught.
    return require("../native/binding.js");
  } catch (cause) {
    throw new Error(
      `bfloo-spec has no binary that loads on ${process.platform}-${process.arch}. Install the ` +
        "package for this platform beside it, or build the tarball on this platform.",
      { cause },
    );
  }
}

export const addon: typeof Binding = load();
