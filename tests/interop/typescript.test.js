import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import test from "node:test";

import YAML from "yaml";

import { bflooSpec, edited, files, helpdesk, read, repository, root, write } from "./shop.js";

const [config, manifest, , working] = files;

/** The files among `sources` in which `tsc --strict` finds an error. */
function refused(sources) {
  const tsc = path.join(import.meta.dirname, "node_modules/.bin/tsc");
  const flags = ["--strict", "--noEmit", "--pretty", "false"];
  const run = spawnSync(tsc, [...flags, ...sources], { cwd: root, encoding: "utf8" });
  const blamed = [...new Set(run.stdout.match(/^\S+(?=\(\d+,\d+\): error)/gm))];
  assert.equal(run.status === 0, blamed.length === 0, run.stdout + run.stderr);
  return blamed.sort();
}

function source(name, file, yaml) {
  const [, schema, type] = file;
  const value = JSON.stringify(YAML.parse(yaml), null, 2);
  return write(`${name}.ts`, `import type { ${type} } from "./schemas/${schema}";\nexport const file: ${type} = ${value};`);
}

test("the example files type-check", () => {
  const sources = [...files, helpdesk].map((file, index) => source(`right${index}`, file, read(file[0])));
  assert.deepEqual(refused(sources), []);
});

test("wrong files do not", () => {
  /** @type {[string[], string, string][]} */
  const mistakes = [
    [working, "type: text", "type: txt"],
    [working, "type: serial", "type: serial\n          default: 1"],
    [working, "default: false", "default: 0"],
    [working, "max_length:", "max_value:"],
    [working, "description: Take orders", "description: null"],
    [working, "          on_update: cascade\n", ""],
    [helpdesk, "type: varchar, length", "type: text, length"],
    [helpdesk, "method: gin", "method: spgist"],
    [helpdesk, "test: not_equals, value: solved", "test: not_equals"],
    [config, "ssl-mode: disable", "ssl-mode: off"],
    [config, "db-name: shop", "db-name: shop\n        dbname: shop"],
    [config, "        db-name: shop\n", ""],
    [manifest, "    parent-id: null\n", ""],
  ];
  const sources = mistakes.map(([file, from, to], index) => source(`wrong${index}`, file, edited(file[0], from, to)));
  assert.deepEqual(refused(sources), [...sources].sort());
});

test("a union narrows by its tag, and awkward schemas compile", () => {
  const fixture = path.join(repository, "tests/fixtures/two-engines");
  bflooSpec("generate", "--source", fixture, "--out", "odd", "--base-url", "https://odd.example", "--typescript");
  const program = `
    import type { Constraint } from "./schemas/postgresql/v15.0/tables";
    import type { Manifest } from "./odd/manifest";
    export const target = (key: Constraint) => key.type === "foreign_key" && key.references.table;
    export const manifest: Manifest = { snapshots: [{ label: "a", next: { label: "b" } }], more: 1 };`;
  assert.deepEqual(refused([write("program.ts", program)]), []);
});
