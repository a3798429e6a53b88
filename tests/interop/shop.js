// A temporary copy of the example project, with the generated schemas in its folder `schemas`.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const repository = path.join(import.meta.dirname, "../..");
export const root = fs.mkdtempSync(path.join(os.tmpdir(), "bfloo-spec-"));
process.on("exit", () => fs.rmSync(root, { recursive: true }));

/** Each file, the schema that describes it without its extension, and that schema's type. */
export const files = [
  ["bfloo.yml", "config/postgresql", "Config"],
  [".bfloo/shop/manifest.yml", "manifest", "Manifest"],
  [".bfloo/shop/snapshots/2026-04-13_v1.1.0.yml", "postgresql/v15.0/snapshot/stored", "Stored"],
  ["db-schemas/shop.yml", "postgresql/v15.0/snapshot/working", "Working"],
];

/** The working file of the second example, in the same form. It is of version v16.0. */
export const helpdesk = ["helpdesk.yml", "postgresql/v16.0/snapshot/working", "Working"];

/** @param {string[]} args */
export function bflooSpec(...args) {
  const program = process.env.BFLOO_SPEC ?? path.join(repository, "target/debug/bfloo-spec");
  const run = spawnSync(program, args, { cwd: root, encoding: "utf8", maxBuffer: 2 ** 28 });
  assert.ok(run.status === 0 || run.status === 1, run.stderr ?? run.error);
  return run.stdout;
}

/** @param {string} file */
export function read(file) {
  return fs.readFileSync(path.join(root, file), "utf8");
}

/**
 * @param {string} file
 * @param {string} text
 */
export function write(file, text) {
  fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
  fs.writeFileSync(path.join(root, file), text);
  return file;
}

/**
 * The text of `file` with the first `from` replaced.
 * @param {string} file
 * @param {string} from
 * @param {string} to
 */
export function edited(file, from, to) {
  assert.ok(read(file).includes(from), `${file} has no ${from}`);
  return read(file).replace(from, to);
}

fs.cpSync(path.join(repository, "examples/shop"), root, { recursive: true });
fs.cpSync(path.join(repository, "examples/helpdesk/db-schemas/helpdesk.yml"), path.join(root, helpdesk[0]));
bflooSpec("generate", "--out", "schemas", "--base-url", "https://schemas.example", "--typescript");
