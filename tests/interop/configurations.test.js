// The schemas of real configuration types accept the values that `tsc` accepts, and no others.

import assert from "node:assert/strict";
import test from "node:test";

import { Ajv } from "ajv";

import { neighbours } from "./neighbours.js";
import { bflooSpec, write } from "./shop.js";
import { refusedClaims } from "./tsc.js";

const SAMPLES = 30;

/**
 * Returns `value` with one of its keys, for each key. A large object under it is cut up in turn.
 * @param {object} value
 * @returns {object[]}
 */
function slices(value) {
  return Object.entries(value).flatMap(([key, member]) => {
    const isLarge = member?.constructor === Object && Object.keys(member).length > 8;
    return (isLarge ? slices(member) : [member]).map((part) => ({ [key]: part }));
  });
}

/**
 * Returns the schema without what stands for no JSON to `tsc`: a `RegExp` as a string, and the data of
 * the types `withMethods`.
 * @param {string} text
 * @param {string[]} withMethods
 */
function withoutClasses(text, withMethods) {
  const isClass = (key, value) => value?.format === "regex" || withMethods.includes(key.replace(/<.*/, ""));
  return JSON.parse(text, (key, value) => (isClass(key, value) ? { not: {} } : value));
}

for (const { name, declaration, right, withMethods } of [
  {
    name: "prettier",
    declaration: 'import type { Config } from "prettier";',
    right: { semi: false, parser: "own-parser", overrides: [{ files: ["*.md"], options: { proseWrap: "always" } }] },
    withMethods: ["Parser", "Printer"],
  },
  {
    name: "jest",
    declaration: 'import type { Config as All } from "@jest/types"; type Config = All.InitialOptions;',
    right: { reporters: ["default", ["junit", { a: 1 }]], fakeTimers: { legacyFakeTimers: true }, coverageThreshold: { global: { lines: 90 } } },
    withMethods: [],
  },
  {
    name: "Playwright",
    declaration: 'import type { PlaywrightTestConfig as Config } from "@playwright/test";',
    right: { projects: [{ name: "a", testMatch: ["*.ts"], use: { viewport: null, permissions: ["camera"] } }], reporter: [["html"]] },
    withMethods: ["Buffer", "Logger"],
  },
]) {
  test(`the configuration of ${name}`, (context) => {
    const source = `${declaration}\nexport type Root = Config;`;
    const schema = withoutClasses(bflooSpec("infer", write("root.ts", source), "--type", "Root"), withMethods);
    const accepts = new Ajv({ strict: false, validateFormats: false, inlineRefs: false }).compile(schema);
    const file = write("root.json", JSON.stringify(schema));
    const samples = JSON.parse(bflooSpec("sample", "--schema", file, `--count=${SAMPLES}`, "--format=json"));
    const parts = [right, ...samples].flatMap(slices);
    const all = [right, ...parts, ...parts.flatMap((part) => [...neighbours(part)])];
    const values = [...new Set(all.map((value) => JSON.stringify(value)))];

    // The samples cannot show a key that the schema lacks.
    let root = schema;
    while (root.$ref) root = schema.definitions[decodeURIComponent(root.$ref.split("/").at(-1))];
    const keys = Object.keys(root.properties).map((key) => JSON.stringify(key));
    const named = "keyof {[K in keyof Root as string extends K ? never : K]: 1}";
    const hasAllKeys = [`[Exclude<${named}, ${keys.join(" | ")}>] extends [never] ? 1 : 0`, "1"];

    const refused = refusedClaims(source, [...values.map((value) => ["Root", value]), hasAllKeys]);
    context.diagnostic(`tsc refuses ${refused.size} of ${values.length} values`);
    assert.ok(!refused.has(0) && !refused.has(values.length) && refused.size > 1000);
    const disputes = values.filter((value, index) => accepts(JSON.parse(value)) === refused.has(index));
    // To `tsc`, a list is a `Record<string, any>` too.
    assert.deepEqual(disputes.filter((value) => !value.includes('"metadata":[]')).slice(0, 5), []);
  });
}
