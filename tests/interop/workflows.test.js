import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";

import { createLinter } from "actionlint";
import { parse } from "yaml";

const folder = path.join(import.meta.dirname, "../../.github/workflows");

/**
 * Returns the findings, but for those about the names of runners, of which this build knows few.
 * @param {string} text
 */
async function lint(text) {
  return (await createLinter())(text, "workflow.yml").filter(({ kind }) => kind !== "runner-label");
}

for (const name of fs.readdirSync(folder)) {
  test(`actionlint accepts ${name}, and not a mistake in it`, async () => {
    const text = fs.readFileSync(path.join(folder, name), "utf8");
    assert.deepEqual(await lint(text), []);
    assert.notDeepEqual(await lint(text.replace("runs-on:", "run-on:")), []);
  });

  test(`each job of ${name} has a timeout`, () => {
    const { jobs } = parse(fs.readFileSync(path.join(folder, name), "utf8"));
    // A job that calls another workflow has that one's.
    const endless = Object.keys(jobs).filter((job) => !jobs[job]["timeout-minutes"] && !jobs[job].uses);
    assert.deepEqual(endless, []);
  });
}
