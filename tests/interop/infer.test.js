// `infer` from TypeScript, against ts-json-schema-generator.

import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Ajv } from "ajv";
import formats from "ajv-formats";
import { createGenerator } from "ts-json-schema-generator";
import YAML from "yaml";

import { neighbours } from "./neighbours.js";
import { bflooSpec, files, read, repository, write } from "./shop.js";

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

for (const name of names) {
  test(`both schemas of ${name} give the same verdicts`, () => {
    const schemas = [JSON.parse(bflooSpec("infer", path, "--type", name)), generator.createSchema(name)];
    const [ours, theirs] = schemas.map(compile);
    for (const sample of schemas.flatMap(samples)) {
      assert.ok(ours(sample), JSON.stringify(sample));
      for (const text of [sample, ...neighbours(sample)].map((value) => JSON.stringify(value))) {
        assert.equal(ours(JSON.parse(text)), theirs(JSON.parse(text)), `${text} ${JSON.stringify(schemas)}`);
      }
    }
  });
}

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
