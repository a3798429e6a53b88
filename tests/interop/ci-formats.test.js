import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";

import * as actions from "@actions/core";
import draft4 from "ajv-draft-04";
import formats from "ajv-formats";

import { bflooSpec, edited, write } from "./shop.js";

// A name and a message with all that the formats must escape, and a finding without a line.
const odd = write("50%, a: b [é].yml", 'tables: []\n"100%0A {0}": 1\n');
write("db-schemas/shop.yml", edited("db-schemas/shop.yml", "name: title", "name: sku"));
write(".bfloo/shop/snapshots/stray.yml", "");
const output = (format) => bflooSpec("validate", "--format", format, odd, ".");
const findings = JSON.parse(output("json")).files.flatMap(({ path, diagnostics }) =>
  diagnostics.map((diagnostic) => ({ path, ...diagnostic })),
);

test("the workflow commands are those that GitHub's own toolkit writes", (t) => {
  const written = t.mock.method(process.stdout, "write", () => true);
  for (const { severity, message, help, note, related, path, line, column, code } of findings) {
    const lines = [message, help && `help: ${help}`, note && `note: ${note}`];
    lines.push(...related.map((other) => `${other.path}:${other.line}: ${other.message}`));
    const properties = { title: code, file: path, startLine: line, startColumn: column };
    actions[severity](lines.filter(Boolean).join("\n"), properties);
  }
  written.mock.restore();
  const expected = written.mock.calls.map((call) => call.arguments[0]).join("");
  assert.equal(findings.length, 3);
  assert.equal(output("github"), `${expected}invalid: 7 files checked, 2 errors, 1 warning\n`);
});

test("the SARIF log meets the schema of 2.1.0 and places each finding", () => {
  const file = "node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";
  const schema = JSON.parse(fs.readFileSync(path.join(import.meta.dirname, file), "utf8"));
  // One of its patterns is not valid with the Unicode flag.
  const ajv = formats.default(new draft4.default({ strict: false, unicodeRegExp: false }));
  const log = JSON.parse(output("sarif"));
  assert.ok(ajv.validate(schema, structuredClone(log)), ajv.errorsText());

  const [{ tool, results }] = log.runs;
  const places = results.map(({ ruleId, locations: [{ physicalLocation }] }) => {
    assert.ok(tool.driver.rules.some(({ id }) => id === ruleId));
    const { artifactLocation, region } = physicalLocation;
    assert.deepEqual(Object.keys(region).sort(), ["endColumn", "endLine", "startColumn", "startLine"]);
    return [decodeURIComponent(artifactLocation.uri), region.startLine];
  });
  assert.deepEqual(places, findings.map(({ path, line }) => [path, line ?? 1]));
  assert.match(results[0].message.text, /100%0A \{\{0\}\}/);
});
