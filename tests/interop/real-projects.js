// `infer` on real packages, against the schemas that they ship. It prints how long each takes, so
// `BFLOO_SPEC` should be a release build.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";

import { Ajv } from "ajv";

import { bflooSpec, write } from "./shop.js";
import { refusedClaims } from "./tsc.js";

const SAMPLES = 100;
const packages = path.join(import.meta.dirname, "node_modules");

/**
 * @param {string} schema The path of its file.
 * @returns {unknown[]}
 */
const samples = (schema) => JSON.parse(bflooSpec("sample", "--schema", schema, `--count=${SAMPLES}`, "--format=json"));

/** @param {string} text */
const compile = (text) => new Ajv({ strict: false, validateFormats: false, inlineRefs: false }).compile(JSON.parse(text));

// The shipped schemas come from ts-json-schema-generator. For vega-lite that tool also accepts what `tsc`
// refuses, such as `data: null`, and ignores `@TJS-type integer`.
for (const { name, declarations, shipped, type, right, wrong } of [
  {
    name: "vega-lite",
    declarations: "build/index.d.ts",
    shipped: "build/vega-lite-schema.json",
    type: "TopLevelSpec",
    right: { data: { values: [{ a: 1 }] }, layer: [{ mark: "bar", encoding: { x: { field: "a", bin: true } } }] },
    wrong: { data: { values: [] }, layer: [{ mark: "bars" }] },
  },
  {
    name: "@cspell/cspell-types",
    declarations: "dist/index.d.ts",
    shipped: "cspell.schema.json",
    type: "CSpellUserSettings",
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

    const all = samples(theirs);
    const refused = refusedClaims(`import type { ${type} } from "${name}";`, all.map((value) => [type, JSON.stringify(value)]));
    const typed = all.filter((_, index) => !refused.has(index));
    const withoutTags = compile(text.replaceAll('"type": "integer"', '"type": "number"'));
    const accepted = samples(write("inferred.json", text)).filter((value) => original(value));
    context.diagnostic(`tsc accepts ${typed.length} of its ${SAMPLES} samples, and it accepts ${accepted.length} of ours`);
    assert.ok(typed.length > SAMPLES / 2);
    assert.deepEqual(typed.filter((value) => !withoutTags(value)), []);
  });
}

test("a deep `Partial` that holds itself, in @tsparticles/engine", () => {
  const file = path.join(packages, "@tsparticles/engine/types/Types/ISourceOptions.d.ts");
  const accepts = compile(bflooSpec("infer", file, "--type", "ISourceOptions"));
  /** @param {unknown} value */
  const nested = (value) => ({ particles: [1, 2, 3, 4].reduce((inner) => ({ groups: { a: inner } }), /** @type {object} */ ({ number: { value } })) });
  assert.deepEqual([accepts({}), accepts(nested(80)), accepts(nested("80"))], [true, true, false]);
});
