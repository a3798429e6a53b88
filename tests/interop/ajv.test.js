import assert from "node:assert/strict";
import test from "node:test";

import { Ajv } from "ajv";
import formats from "ajv-formats";
import YAML from "yaml";

import { neighbours } from "./neighbours.js";
import { bflooSpec, files, helpdesk, read, write } from "./shop.js";

const fixtures = [...files, helpdesk].map(([file, schema]) => [schema, YAML.parse(read(file))]);
fixtures.push(["postgresql/v15.0/tables", fixtures[2][1].tables]);

for (const [name, fixture] of fixtures) {
  test(`Ajv in strict mode compiles ${name} and agrees with us`, () => {
    const schema = `schemas/${name}.json`;
    const accepts = formats.default(new Ajv({ strict: true })).compile(JSON.parse(read(schema)));
    // The second example is large, so only a part of its neighbours is tried.
    const step = name === helpdesk[1] ? 11 : 1;
    const values = [fixture, ...neighbours(fixture)].filter((_, index) => index % step === 0);
    const texts = values.map((value) => JSON.stringify(value));
    const paths = texts.map((text, index) => write(`${index}.json`, text));
    const verdicts = (...flags) =>
      JSON.parse(bflooSpec("validate", "--format=json", ...flags, ...paths)).files.map((file) => file.valid);

    const kind = name.startsWith("config") ? "config" : name.split("/").at(-1);
    const version = name === helpdesk[1] ? ["--engine-version", "v16.0"] : [];
    const [structural, withRules] = [verdicts("--schema", schema), verdicts("--kind", kind, ...version)];
    for (const [index, text] of texts.entries()) {
      const verdict = accepts(JSON.parse(text));
      assert.equal(structural[index], verdict, text);
      assert.ok(verdict || !withRules[index], `the rules took back an error in ${text}`);
    }
    assert.ok(withRules[0] && structural.includes(false));
  });
}
