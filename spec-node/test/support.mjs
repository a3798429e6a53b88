// What the plain scripts share. They use no test runner, because they also run inside an executable of Bun's.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";

import { ReportError } from "bfloo-spec";

export const codes = (report) => report.diagnostics.map(({ code }) => code);
export const failsWith = (code) => (error) => error instanceof ReportError && codes(error.report).includes(code);

export function test(name, body) {
  body();
  console.log(`ok: ${name}`);
}

/** Calls `body` with a temporary folder, which is a copy of `original` if that is given. */
export function withFolder(original, body) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bfloo-spec-")));
  if (original) fs.cpSync(original, folder, { recursive: true });
  body(folder);
  fs.rmSync(folder, { recursive: true });
}

export function withFile(name, content, body) {
  withFolder(null, (folder) => {
    fs.writeFileSync(path.join(folder, name), content);
    body(path.join(folder, name));
  });
}

export function replaceIn(file, from, to) {
  fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(from, to));
}
