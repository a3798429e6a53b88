// What we write, against the npm package with which the bfloo CLI reads and writes.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import YAML from "yaml";

import { bflooSpec, read, repository, root, write } from "./shop.js";

const PIECES = [
  ...["no", "On", "y", "1.10", "010", "0o7", "1_000", "1e3", ".inf", "2024-01-15", "12:30", "null", "~", "<<", "="],
  ...["", " ", "\n", "\t", "\r", "- ", ": ", " #", "[", "}", ",", '"', "'", "\\", "&a", "*a", "!", "|", "---", "%"],
  ...["é", "🙂", "\u0085", "\u2028", "\ufeff", "\uffff", "\u007f", "a", "some plain words that make a line long enough to fold "],
];
const strings = PIECES.flatMap((first) => PIECES.flatMap((second) => [first + second, first + second + first]));

const columns = (texts) => texts.map((text, at) => ({ id: at + 1, name: `c${at}`, type: "text", default: text }));
const tables = PIECES.map((_, at) => {
  const size = strings.length / PIECES.length;
  return { id: at + 1, name: `t${at}`, columns: columns(strings.slice(at * size, (at + 1) * size)) };
});

test("it reads each string as we wrote it, as YAML 1.2 and 1.1", () => {
  const remote = JSON.parse(fs.readFileSync(`${repository}/examples/library.json`, "utf8"));
  remote.snapshots.at(-1).content = { tables };
  const json = `${root}/${write("remote.json", JSON.stringify(remote))}`;
  const example = ["run", "-q", "--example", "mini_bfloo", "--", `${root}/written`, "init", json];
  execFileSync("cargo", example, { cwd: repository });
  for (const version of /** @type {const} */ (["1.2", "1.1"])) {
    assert.deepEqual(YAML.parse(read("written/db-schemas/library.yml"), { version }).snapshot.tables, tables);
  }
});

test("fmt leaves what it writes as it is", () => {
  // It writes spaces on empty lines, which `fmt` trims.
  const texts = strings.filter((text) => !/^\s*\n\s*$/.test(text));
  const file = write("written.yml", YAML.stringify({ tables: [{ id: 1, name: "t", columns: columns(texts) }] }));
  assert.equal(bflooSpec("fmt", "--check", "--kind=stored", file), "1 file checked, 0 to format\n");
});
