// Each pattern of SchemaStore's catalogue matches the paths that it matches for picomatch.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import test from "node:test";

import picomatch from "picomatch";

import { bflooSpec, root, write } from "./shop.js";

/** This package ships the catalogue. Installing it would bring a whole editor's dependencies. */
const PACKAGE = "@theia/core@1.75.0";
/** The command never takes these for data, whatever the catalogue says. */
const SOURCE_CODE = /\.(cjs|cts|hcl|ini|js|jsx|md|mjs|mts|patch|py|ts|xml)$/;

/** @returns {string[]} */
function realPatterns() {
  const archive = execFileSync("npm", ["pack", "--silent", PACKAGE], { cwd: root, encoding: "utf8" }).trim();
  const text = execFileSync("tar", ["-xOf", archive, "package/lib/browser/catalog.json"], { cwd: root, encoding: "utf8" });
  return [...new Set(JSON.parse(text).schemas.flatMap((entry) => entry.fileMatch ?? []))];
}

/**
 * Returns paths that `pattern` is meant to match, and near misses.
 * @param {string} pattern
 */
function pathsFor(pattern) {
  /** @type {(folders: string, name: string, other: string) => string} */
  const filled = (folders, name, other) =>
    pattern.replaceAll("**/", folders).replace(/\*+/g, name).replaceAll("?", "q").replace(/!\((\w+)\)/g, other);
  const plain = filled("", "x", "bug");
  const { dir, base } = path.posix.parse(plain);
  const paths = [plain, filled("a/.b/", ".y.z", "bug"), filled("", "", "$1"), filled("", "x/y", "x/y")];
  paths.push(`not-${plain}`, `${plain}.json`, path.posix.join(dir, "deeper", base), plain.replace(/\.(?=[^./]*$)/, "_"));
  return [...new Set(paths)].filter((one) => one.split("/").every((part) => !/^\.{0,2}$/.test(part)));
}

test("the real catalogue's patterns match what they match for picomatch", () => {
  const patterns = realPatterns();
  assert.ok(patterns.length > 2500 && patterns.some((pattern) => pattern.includes("!(")));
  const expected = [];
  // Each pattern gets a folder of its own, so that one run tells them apart.
  const schemas = patterns.map((pattern, index) => {
    const isMatch = picomatch(`**/${pattern}`, { dot: true });
    for (const [variant, name] of pathsFor(pattern).entries()) {
      const file = write(`paths/p${index}/${variant}/${name}`, "");
      if (isMatch(`${variant}/${name}`) && !SOURCE_CODE.test(path.extname(name))) expected.push(file);
    }
    return { url: "anything.json", fileMatch: [`p${index}/**/${pattern}`] };
  });
  write("anything.json", "{}");
  write("catalog.json", JSON.stringify({ schemas }));

  const report = JSON.parse(bflooSpec("validate", "--catalog", "catalog.json", "--format", "json", "paths"));
  const checked = new Set(report.files.map((file) => file.path));
  assert.ok(report.skipped > patterns.length);
  assert.deepEqual(expected.filter((file) => !checked.delete(file)), []);
  assert.deepEqual([...checked], []);
});
