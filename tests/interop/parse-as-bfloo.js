// Reads YAML with the call that the bfloo CLI 0.0.1 makes. Standard input is a JSON list of texts,
// and standard output a list with `{"value": …}` or `{"error": …}` for each.

import fs from "node:fs";

import { parse } from "yaml-of-bfloo";

/**
 * Keeps apart what JSON would make equal to a string, to null or to a map.
 * @this {Record<string, unknown>}
 * @param {string} key
 * @param {unknown} value
 */
function keepType(key, value) {
  const original = this[key];
  const isPlain = typeof original !== "object" || !original || [Object, Array].some((type) => Object.getPrototypeOf(original) === type.prototype);
  const isJson = isPlain && (typeof original !== "number" || Number.isFinite(original));
  // The CLI checks its files with zod, which passes over this key.
  if (key === "__proto__") return undefined;
  return isJson ? value : { "not JSON": String(original) };
}

/** @param {string} text */
function outcome(text) {
  try {
    return JSON.stringify({ value: parse(text, { logLevel: "silent" }) }, keepType);
  } catch (error) {
    return JSON.stringify({ error: String(error) });
  }
}

/** @type {string[]} */
const texts = JSON.parse(fs.readFileSync(0, "utf8"));
fs.writeFileSync(1, `[${texts.map(outcome).join(",")}]`.replace(/\\ud[89a-f][0-9a-f]{2}/g, "\\ufffd"));
