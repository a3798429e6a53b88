// Times the built package against `yaml` and Ajv: `npm run bench`. Each figure is a side's best turn.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";

import Ajv from "ajv";
import { postgresql } from "bfloo-spec";
import YAML from "yaml";

const schema = postgresql.v15_0.working();
const TYPES = ["text", "integer", "boolean", "date", "timestamp"];

function workingFile(count) {
  const column = (id) => ({
    id,
    name: `field_${id}`,
    type: TYPES[id % TYPES.length],
    description: `Field ${id} of the table`,
    constraints: { nullable: id > 4 },
  });
  const table = (id) => ({
    id,
    name: `bin_${id}`,
    columns: Array.from({ length: 12 }, (_, index) => column(index + 1)),
    constraints: [{ id: 1, name: `bin_${id}_pk`, type: "primary_key", columns: ["field_1"] }],
  });
  const tables = Array.from({ length: count }, (_, index) => table(index + 1));
  return schema.toYaml({ schema: { name: "Warehouse" }, snapshot: { label: "v1", tables } });
}

function compare(label, turns, sides) {
  const best = [Infinity, Infinity];
  for (let turn = 0; turn < 2 * turns; turn++) {
    const start = performance.now();
    sides[turn % 2]();
    best[turn % 2] = Math.min(best[turn % 2], performance.now() - start);
  }
  console.log(`| ${label} | ${best[0].toFixed(1)} and ${best[1].toFixed(1)} ms | ${(best[0] / best[1]).toFixed(3)} |`);
}

console.log("| Against `yaml` and Ajv | Time | Ratio |\n| --- | --- | --- |");
const text = workingFile(200);
const accepts = new Ajv().compile(schema.jsonSchema());
assert.deepEqual(schema.parse(text), YAML.parse(text));
compare("`parse` of 200 tables", 21, [() => schema.parse(text), () => assert.ok(accepts(YAML.parse(text)))]);

const env = { ...process.env, TEXT: workingFile(5), SCHEMA: JSON.stringify(schema.jsonSchema()) };
const start = (code) => () => execFileSync(process.execPath, ["-e", code], { env, cwd: path.dirname(import.meta.dirname) });
compare("A new process that parses 5 tables", 15, [
  start('require("bfloo-spec").postgresql.v15_0.working().parse(process.env.TEXT)'),
  start('new (require("ajv"))().compile(JSON.parse(process.env.SCHEMA))(require("yaml").parse(process.env.TEXT))'),
]);
