// Checks the options of a call, so that none is ignored and none reaches the addon with a wrong type.

import { tagOf, toText, typeOf } from "./arguments.js";

/** The options of a call. A number is the index that `map` passes to its callback, and is ignored. */
export type OptionsOrIndex<T> = T | number;

/** A function that returns an option's value, or throws an error about `name`. */
type Check<T> = (value: unknown, name: string) => T;

/** The options that have passed the checks `C`. */
export type Checked<C> = { [K in keyof C]?: C[K] extends Check<infer T> ? T : never };

/** Returns the options that are set. It throws for one that has no check, or fails it. */
export function toOptions<C extends Record<string, Check<unknown>>>(options: unknown, checks: C): Checked<C> {
  if (options === undefined || options === null || typeof options === "number") {
    return {};
  }
  if (tagOf(options) !== "Object") {
    throw new TypeError(`the options must be an object, but are ${typeOf(options)}`);
  }
  const given = options as Record<string, unknown>;
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(checks, key));
  if (unknown !== undefined) {
    throw new TypeError(`unknown option ${JSON.stringify(unknown)}; expected ${Object.keys(checks).join(", ") || "none"}`);
  }
  const set = Object.entries(checks).filter(([key]) => given[key] !== undefined && given[key] !== null);
  return Object.fromEntries(set.map(([key, check]) => [key, check(given[key], `the option \`${key}\``)])) as Checked<C>;
}

export function flag(value: unknown, name: string): boolean {
  if (typeof value !== "boolean") {
    throw new TypeError(`${name} must be true or false, but is ${typeOf(value)}`);
  }
  return value;
}

export function texts(value: unknown, name: string): string[] {
  if (!Array.isArray(value)) {
    throw new TypeError(`${name} must be an array of strings, but is ${typeOf(value)}`);
  }
  return Array.from(value, (item) => toText(item, `each item of ${name}`));
}

export function milliseconds(value: unknown, name: string): number {
  if (typeof value !== "number" || !Number.isInteger(value) || value < 0 || value >= 2 ** 31) {
    throw new TypeError(`${name} must be a whole number of milliseconds, from 0 to 2147483647`);
  }
  return value;
}

/** Returns the check of an option that is one of `words`. */
export function oneOf<const W extends string>(...words: W[]): Check<W> {
  return (value, name) => {
    if (!words.includes(value as W)) {
      throw new TypeError(`${name} must be one of ${words.join(", ")}`);
    }
    return value as W;
  };
}
