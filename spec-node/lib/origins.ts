// Remembers where values were read from, so that `save` loses nobody's edit. The values stay plain
// objects, so the records are kept beside them.

import { realpathSync } from "node:fs";
import { resolve } from "node:path";

/** One reading of a file. `digest` is that of what was read, or of what has been saved from it. */
export interface Reading {
  readonly path: string;
  digest: number[];
}

/** A value comes from a reading, or from a text whose file we do not know. */
type Origin = Reading | "text";

/** A copy that is made with `...` shares an object with its original within this many levels. */
const MAX_DEPTH = 2;

const origins = new WeakMap<object, Origin>();

/** The latest reading of each file, for the values that share nothing with any. */
const latest = new Map<string, Reading>();

/** The path of the schema that each value was read with. A snapshot need not name its own version. */
const schemas = new WeakMap<object, string>();

/** Records that `value` has been read with `schema` from the file at `path`, and returns it. */
export function opened<T>(value: T, schema: string, path: string, digest: number[]): T {
  const reading = { path: canonical(path), digest };
  latest.set(reading.path, reading);
  schemas.set(value as object, schema);
  return record(value, reading);
}

/** Records that `value` has been parsed with `schema` from a text, and returns it. */
export function parsed<T>(value: T, schema: string): T {
  schemas.set(value as object, schema);
  return record(value, "text");
}

/** Records that `value` has been made with `schema` from `original`, and returns it. */
export function derived<T>(value: T, schema: string, original: unknown): T {
  schemas.set(value as object, schema);
  const [origin] = originsOf(original);
  return origin === undefined ? value : record(value, origin);
}

/** Returns the path of the schema that `value` itself was read with. */
export function schemaOf(value: object): string | undefined {
  return schemas.get(value);
}

/** Returns the reading that the file at `path` must still match if `value` is to replace it. */
export function readingOf(value: unknown, path: string): Reading | undefined {
  const file = canonical(path);
  const known = originsOf(value);
  if (known.length === 0) {
    return latest.get(file);
  }
  return known.find((origin): origin is Reading => origin !== "text" && origin.path === file);
}

/** Records that a value of `reading` has been saved, and that its file now has `digest`. */
export function saved(reading: Reading, digest: number[]): void {
  reading.digest = digest;
  latest.set(reading.path, reading);
}

/** Records that a value of no reading has replaced the file at `path`. */
export function replaced(path: string): void {
  latest.delete(canonical(path));
}

function record<T>(value: T, origin: Origin): T {
  for (const object of outerObjects(value)) {
    origins.set(object, origin);
  }
  return value;
}

function originsOf(value: unknown): Origin[] {
  return outerObjects(value).flatMap((object) => origins.get(object) ?? []);
}

/** Returns the objects in the first levels of `value`, the outermost first. */
function outerObjects(value: unknown): object[] {
  const isObject = (each: unknown): each is object => typeof each === "object" && each !== null;
  const levels = [[value].filter(isObject)];
  while (levels.length <= MAX_DEPTH) {
    levels.push((levels.at(-1) ?? []).flatMap((object) => Object.values(object).filter(isObject)));
  }
  return levels.flat();
}

function canonical(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    // The file does not exist, or cannot be read, and the addon says so.
    return resolve(path);
  }
}
