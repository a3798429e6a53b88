// Runs what the manual's page shows.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

const page = fs.readFileSync("npm.md", "utf8");

/** Returns the code blocks of `language` in the section under `heading`. */
function blocks(heading, language) {
  const section = page.split(/^## /m).find((own) => own.startsWith(`${heading}\n`));
  return [...section.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\`$`, "gm"))].map((match) => match[1]);
}

/** Runs the section's program in `folder`, and compares what it prints. */
function runProgram(heading, folder) {
  fs.writeFileSync(`${folder}/main.ts`, blocks(heading, "ts").join("\n"));
  execSync("tsc --strict --module nodenext --types node main.ts", { cwd: folder, stdio: "inherit" });
  assert.equal(execSync("node main.js", { cwd: folder, encoding: "utf8" }), blocks(heading, "text").join(""));
}

test("the first program edits its file as the page shows", () => {
  const heading = "Validate, edit and save a file";
  const [before, after] = blocks(heading, "yaml");
  fs.mkdirSync("manual/db-schemas", { recursive: true });
  fs.writeFileSync("manual/db-schemas/shop.yml", before);
  runProgram(heading, "manual");
  assert.equal(fs.readFileSync("manual/db-schemas/shop.yml", "utf8"), after);
});

test("the program for a project prints what the page shows", () => {
  fs.cpSync("shop", "manual-project", { recursive: true });
  runProgram("Projects", "manual-project");
});

test("each of the bundlers' recipes gives a program that runs", () => {
  const commands = blocks("Bundlers", "sh").join("").trim().split("\n");
  assert.equal(commands.length, 3);
  for (const command of commands) {
    const cwd = fs.mkdtempSync("bundle-");
    const program = 'import { postgresql } from "bfloo-spec";\nconsole.log(postgresql.v15_0.tables().validate("[]").valid);';
    fs.writeFileSync(`${cwd}/main.ts`, program);
    fs.writeFileSync(`${cwd}/vite.config.js`, blocks("Bundlers", "js")[0]);
    execSync(command, { cwd });
    const main = fs.readdirSync(`${cwd}/dist`).find((name) => name.startsWith("main."));
    // A bundle that has the binary must run where no package is.
    const folder = command.includes("copy") ? fs.mkdtempSync("../alone-") : `${cwd}/beside`;
    fs.cpSync(`${cwd}/dist`, folder, { recursive: true });
    assert.equal(execSync(`node ${main}`, { cwd: folder, encoding: "utf8" }), "true\n", command);
  }
});
