// `infer` from TypeScript, against ts-json-schema-generator, and against `tsc` where the two differ.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { Ajv } from "ajv";
import formats from "ajv-formats";
import { createGenerator } from "ts-json-schema-generator";
import YAML from "yaml";

import { neighbours } from "./neighbours.js";
import { bflooSpec, files, read, repository, root, write } from "./shop.js";

const path = `${repository}/tests/fixtures/declarations/cases.ts`;
const exported = fs.readFileSync(path, "utf8").matchAll(/^export (?:type|interface|class|enum|const enum) (\w+)/gm);
const names = [...exported].map((match) => match[1]);
const generator = createGenerator({ path, skipTypeCheck: true });

const compile = (schema) => formats.default(new Ajv({ strict: false })).compile(schema);

function samples(schema) {
  const args = ["--schema", write("schema.json", JSON.stringify(schema)), "--count=8", "--format=json"];
  return JSON.parse(bflooSpec("sample", ...args));
}

test("there are at least 100 declarations", () => assert.ok(names.length >= 100));

/** Each value on which the two schemas differ, with the type's name and our verdict. */
const disputes = [];

for (const name of names) {
  test(`the schemas of ${name} are compared on samples and their neighbours`, () => {
    const schemas = [JSON.parse(bflooSpec("infer", path, "--type", name)), generator.createSchema(name)];
    const [ours, theirs] = schemas.map(compile);
    for (const sample of schemas.flatMap(samples)) {
      for (const text of [sample, ...neighbours(sample)].map((value) => JSON.stringify(value))) {
        const isAccepted = ours(JSON.parse(text));
        if (isAccepted !== theirs(JSON.parse(text))) disputes.push({ name, text, isAccepted });
      }
    }
  });
}

test("where the schemas differ, `tsc` agrees with ours", () => {
  assert.ok(disputes.length > 0);
  // This value is wrong, and shows that `tsc` has checked the file.
  disputes.push({ name: "Getters", text: "7", isAccepted: false });
  const lines = disputes.map(({ name, text }, index) => `export const value${index}: cases.${name} = ${text};`);
  fs.cpSync(`${repository}/tests/fixtures/declarations`, root, { recursive: true });
  write("disputes.ts", ['import type * as cases from "./cases.js";', ...lines].join("\n"));
  const flags = ["--strict", "--noEmit", "--pretty", "false", "disputes.ts"];
  const { stdout } = spawnSync(`${import.meta.dirname}/node_modules/.bin/tsc`, flags, { cwd: root, encoding: "utf8", maxBuffer: 2 ** 28 });
  const refused = new Set(stdout.match(/(?<=^disputes\.ts\()\d+/gm)?.map((line) => Number(line) - 2));
  assert.doesNotMatch(stdout, /^(?!disputes\.ts\()\S/m);
  assert.deepEqual(disputes.filter(({ isAccepted }, index) => isAccepted === refused.has(index)), []);
});

for (const [file, stem, type] of files) {
  test(`our declarations of ${type} make the round trip`, () => {
    const text = bflooSpec("infer", `schemas/${stem}.d.ts`, "--type", type);
    const [original, back] = [JSON.parse(read(`schemas/${stem}.json`)), JSON.parse(text)];
    const [accepts, acceptsBack] = [original, back].map(compile);
    const value = YAML.parse(read(file));
    const changed = [...neighbours(value)].map((other) => JSON.parse(JSON.stringify(other)));
    for (const right of [value, ...samples(original), ...changed.filter((other) => accepts(other))]) {
      assert.ok(acceptsBack(right), JSON.stringify(right));
    }
    // The types lack the limits, so a value may be wrong only for the original.
    assert.ok(changed.filter((other) => !acceptsBack(other)).length > changed.length / 2);
  });
}
