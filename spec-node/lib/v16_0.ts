// The types of version v16.0. Those of v15.0 have the same names at the top of the package.

export type { Stored } from "../types/postgresql/v16.0/snapshot/stored.js";
export type * from "../types/postgresql/v16.0/snapshot/working.js";
