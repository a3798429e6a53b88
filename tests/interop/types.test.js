// `types` for any schema, against the TypeScript compiler.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { bflooSpec, repository, root, write } from "./shop.js";

const schema = `${repository}/tests/fixtures/shapes.json`;
const { properties } = JSON.parse(fs.readFileSync(schema, "utf8"));

for (const flags of [[], ["--inline"]]) {
  test(`types ${flags} takes each right value, and refuses each wrong one`, () => {
    const lines = [bflooSpec("types", schema, "--name", "Root", ...flags)];
    for (const [key, { examples, "x-wrong": wrong }] of Object.entries(properties)) {
      const line = (value) => `export const x${lines.length}: Root = ${JSON.stringify({ [key]: value })};`;
      for (const value of examples) lines.push(line(value));
      for (const value of wrong) lines.push(`// @ts-expect-error\n${line(value)} // ${key}`);
    }
    const args = ["--strict", "--noEmit", "--pretty", write("shapes.ts", lines.join("\n"))];
    const run = spawnSync(`${import.meta.dirname}/node_modules/.bin/tsc`, args, { cwd: root, encoding: "utf8" });
    assert.equal(run.status, 0, run.stdout);
  });
}
