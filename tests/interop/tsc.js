// Asks `tsc` which values are of their types.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

import { root, write } from "./shop.js";

// Both `tsc` and `infer` find packages and the standard library there.
fs.symlinkSync(path.join(import.meta.dirname, "node_modules"), path.join(root, "node_modules"));

/**
 * Returns the positions of the `claims` that `tsc --strict` refuses.
 * @param {string} declarations The text that goes before the claims.
 * @param {string[][]} claims Each is a type and a value, on one line.
 */
export function refusedClaims(declarations, claims) {
  const lines = claims.map(([type, value], index) => `export const value${index}: ${type} = ${value};`);
  const file = write("claims.ts", [declarations, ...lines].join("\n"));
  const flags = ["--strict", "--noEmit", "--skipLibCheck", "--types", "node", "--pretty", "false"];
  const options = { cwd: root, maxBuffer: 2 ** 28 };
  const output = String(spawnSync(`${import.meta.dirname}/node_modules/.bin/tsc`, [...flags, file], options).stdout);
  const first = declarations.split("\n").length + 1;
  const refused = [...output.matchAll(/^claims\.ts\((\d+)/gm)].map((match) => Number(match[1]) - first);
  assert.ok(!/^(?!claims\.ts\()\S/m.test(output) && refused.every((position) => position >= 0), output.slice(0, 2000));
  return new Set(refused);
}
