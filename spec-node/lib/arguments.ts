// Checks and converts arguments. No message quotes a value, which could be a secret.

/** The addon's parser of JSON takes no more levels. */
const MAX_DEPTH = 127;

/** The content of a file: text, or its bytes in UTF-8 or UTF-16. */
export type Source = string | Uint8Array;

/** A string for a string, and bytes for bytes. */
export type SameForm<S extends Source> = S extends string ? string : Uint8Array;

/** Returns `value` if it is a string that UTF-8 can hold. */
export function toText(value: unknown, name: string): string {
  if (typeof value !== "string") {
    throw new TypeError(`${name} must be a string, but is ${typeOf(value)}`);
  }
  if (!value.isWellFormed()) {
    throw new TypeError(`${name} has half of a surrogate pair, which no file can hold`);
  }
  return value;
}

/** Returns a private copy of the bytes, which no other thread can change during a call. */
export function toBytes(source: unknown, name = "the text"): Uint8Array {
  if (tagOf(source) === "Uint8Array" && ArrayBuffer.isView(source)) {
    return new Uint8Array(source as Uint8Array);
  }
  if (typeof source !== "string") {
    throw new TypeError(`${name} must be a string or a Uint8Array, but is ${typeOf(source)}`);
  }
  return Buffer.from(toText(source, name));
}

/** Returns `bytes` in the form that `original` has. */
export function likeSource<S extends Source>(bytes: Uint8Array, original: S): SameForm<S> {
  return (typeof original === "string" ? Buffer.from(bytes).toString() : bytes) as SameForm<S>;
}

/** Returns a date and time as a file has it. */
export function toTime(time: unknown, name: string): string {
  if (tagOf(time) !== "Date") {
    return toText(time, name);
  }
  if (Number.isNaN((time as Date).getTime())) {
    throw new TypeError(`${name} is an invalid Date`);
  }
  return (time as Date).toISOString();
}

/**
 * Returns `file` as JSON. It refuses what `JSON.stringify` would silently drop or turn into
 * `null` or `{}`. A property that is `undefined` counts as absent, and a `Date` as its ISO string.
 */
export function toJson(file: unknown): string {
  if (file === undefined) {
    throw new TypeError("the file is undefined");
  }
  const ancestors: unknown[] = [];
  return JSON.stringify(file, function (this: Record<string, unknown>, key, value: unknown) {
    toText(key, "a key");
    // The objects after the parent, `this`, have been written.
    ancestors.length = ancestors.lastIndexOf(this) + 1;
    if (typeof value === "object" && value !== null) {
      ancestors.push(value);
    }
    if (ancestors.length > MAX_DEPTH) {
      throw new TypeError(`the file has more than ${MAX_DEPTH} levels of nesting`);
    }
    const isInvalidDate = value === null && tagOf(this[key]) === "Date";
    const isAbsent = value === undefined && !Array.isArray(this);
    if (isInvalidDate || !(isAbsent || isJson(value))) {
      const place = key === "" ? "the file" : `the value of ${JSON.stringify(key)}`;
      throw new TypeError(`${place} is ${typeOf(this[key])} that a file cannot hold`);
    }
    return value;
  });
}

function isJson(value: unknown): boolean {
  switch (typeof value) {
    case "boolean":
      return true;
    case "number":
      return Number.isFinite(value);
    case "string":
      return value.isWellFormed();
    case "object":
      return value === null || Array.isArray(value) || tagOf(value) === "Object";
    default:
      return false;
  }
}

/** Returns a name such as `Map`. Unlike `instanceof`, it also holds for another realm's values. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function typeOf(value: unknown): string {
  return `a value of type ${tagOf(value)}`;
}
