// The types of files whose version is known only at run time, and of files with their defaults.

import type { Config } from "../types/config/postgresql.js";
import type { Manifest } from "../types/manifest.js";
import type { Stored } from "../types/postgresql/v15.0/snapshot/stored.js";
import type { Tables, Working } from "../types/postgresql/v15.0/snapshot/working.js";
import type * as v16_0 from "./v16_0.js";

/** The type of each kind of file, in any version. */
export interface FileOf {
  config: Config;
  manifest: Manifest;
  tables: Tables | v16_0.Tables;
  stored: Stored | v16_0.Stored;
  working: Working | v16_0.Working;
}

/** The keys of `T` that have a default and one spelling. */
type DefaultedKey<T> = Extract<
  keyof T,
  | ("dir" | "port" | "target-schema" | "nullable" | "array" | "unique" | "method")
  | (T extends { engine: unknown } ? "env-file" : never)
  | (T extends { type: "char" } ? "length" : never)
>;

/** `T` with each key that `withDefaults` fills in. */
export type WithDefaults<T> = T extends readonly (infer Item)[]
  ? WithDefaults<Item>[]
  : T extends object
    ? { [K in keyof T]: WithDefaults<T[K]> } & { [K in DefaultedKey<T>]-?: NonNullable<T[K]> }
    : T;
