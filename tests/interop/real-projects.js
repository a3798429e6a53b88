// `infer` on real packages, against the schemas that they ship. It prints how long each takes, so
// `BFLOO_SPEC` should be a release build.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";

import { Ajv } from "ajv";

import { bflooSpec, write } from "./shop.js";

const SAMPLES = 100;
const packages = path.join(import.meta.dirname, "node_modules");

/**
 * Returns the share of the samples of the schema file `source` that `accepts` takes.
 * @param {string} source
 * @param {(value: unknown) => unknown} accepts
 */
function agreement(source, accepts) {
  const samples = JSON.parse(bflooSpec("sample", "--schema", source, `--count=${SAMPLES}`, "--format=json"));
  return samples.filter(accepts).length / SAMPLES;
}

/** @param {string} text */
const compile = (text) => new Ajv({ strict: false, validateFormats: false, inlineRefs: false }).compile(JSON.parse(text));

// The shipped schemas come from ts-json-schema-generator. For vega-lite that tool also accepts what `tsc`
// refuses, such as `data: null`, and ignores `@TJS-type integer`.
for (const { name, declarations, shipped, type, least, right, wrong } of [
  {
    name: "vega-lite",
    declarations: "build/index.d.ts",
    shipped: "build/vega-lite-schema.json",
    type: "TopLevelSpec",
    least: 0.7,
    right: { data: { values: [{ a: 1 }] }, layer: [{ mark: "bar", encoding: { x: { field: "a", bin: true } } }] },
    wrong: { data: { values: [] }, layer: [{ mark: "bars" }] },
  },
  {
    name: "@cspell/cspell-types",
    declarations: "dist/index.d.ts",
    shipped: "cspell.schema.json",
    type: "CSpellUserSettings",
    least: 1,
    right: { words: ["bfloo"], overrides: [{ filename: "*.md", language: "en" }] },
    wrong: { overrides: [{ language: "en" }] },
  },
]) {
  test(`${type} of ${name}`, (context) => {
    const start = performance.now();
    const text = bflooSpec("infer", path.join(packages, name, declarations), "--type", type);
    context.diagnostic(`inferred in ${Math.round(performance.now() - start)} ms`);
    const theirs = path.join(packages, name, shipped);
    const [ours, original] = [text, fs.readFileSync(theirs, "utf8")].map(compile);
    assert.deepEqual([ours(right), ours(wrong), original(right), original(wrong)], [true, false, true, false]);

    const shares = [agreement(theirs, ours), agreement(write("inferred.json", text), original)];
    context.diagnostic(`we accept ${shares[0]} of its samples, and it accepts ${shares[1]} of ours`);
    assert.ok(shares[0] >= least);
  });
}

test("a deep `Partial` that holds itself, in @tsparticles/engine", () => {
  const file = path.join(packages, "@tsparticles/engine/types/Types/ISourceOptions.d.ts");
  const accepts = compile(bflooSpec("infer", file, "--type", "ISourceOptions"));
  /** @param {unknown} value */
  const nested = (value) => ({ particles: [1, 2, 3, 4].reduce((inner) => ({ groups: { a: inner } }), /** @type {object} */ ({ number: { value } })) });
  assert.deepEqual([accepts({}), accepts(nested(80)), accepts(nested("80"))], [true, true, false]);
});
