// `mini_bfloo` in TypeScript, as an executable of Bun's, against the one in Rust.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";

const programs = { rust: process.env.MINI_BFLOO, typescript: path.resolve("mini_bfloo") };
const library = JSON.parse(fs.readFileSync("library.json", "utf8"));

function contents(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".yml")).sort();
  return names.map((name) => [name, fs.readFileSync(path.join(folder, name), "latin1")]);
}

/** Runs each of `steps` in both programs, and compares their exit codes, their output and their files. */
function compare(remote, steps) {
  const home = fs.mkdtempSync("twin-");
  fs.writeFileSync(`${home}/remote.json`, JSON.stringify(remote));
  for (const [command, code] of steps) {
    const [rust, typescript] = Object.entries(programs).map(([name, program]) => {
      fs.mkdirSync(`${home}/${name}`, { recursive: true });
      const { status, stdout } = spawnSync(program, [name, ...command.split(" ")], { cwd: home, encoding: "utf8" });
      return { command, status, stdout, files: contents(`${home}/${name}`) };
    });
    assert.deepEqual(typescript, rust);
    assert.equal(rust.status, code, command);
  }
  return contents(`${home}/typescript`);
}

test("both write the same project, and edit it alike", () => {
  const files = compare(library, [
    ["status", 1],
    ["init remote.json", 0],
    ["init remote.json", 1],
    ["status", 0],
    ["add-column books lent_on date", 0],
    ["add-column books lent_on date", 1],
    ["add-column books pages number", 1],
    ["add-column shelves width integer", 1],
    ["status", 0],
  ]);
  assert.equal(files.length, 4);
});

test("both store what PostgreSQL would refuse, and text that needs quotes", () => {
  const remote = { ...structuredClone(library), name: "2024" };
  const columns = [
    { type: "text", name: "xmin", id: 2, default: "no", constraints: { max_length: { value: 5, name: "short" } } },
    { id: 1, name: "on", type: "integer", default: null, description: `Größe: 東京 🙂\n${"long ".repeat(30)}` },
  ];
  for (const [index, snapshot] of remote.snapshots.entries()) {
    snapshot.label = `1.${index}0`;
    snapshot.content = { tables: [{ columns: columns.slice(0, index + 1), name: "boxes", id: 1 }], description: " # a " };
  }
  assert.equal(compare(remote, [["init remote.json", 0], ["status", 0]]).length, 4);
});

test("both refuse a name that the bfloo CLI would", () => {
  assert.deepEqual(compare({ ...library, name: "My Library" }, [["init remote.json", 1]]), []);
});
