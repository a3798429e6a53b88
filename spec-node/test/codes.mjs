// The examples of each diagnostic code, through the package and through the command.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";

import { diff, formatFile, openProject, postgresql, validateFile, validateProject } from "bfloo-spec";

const home = process.cwd();
const sections = fs.readFileSync("codes.md", "utf8").split(/^## /m).slice(1);

/** Writes the example's files into a new current folder, and returns its command's arguments. */
function layOut(example) {
  process.chdir(fs.mkdtempSync(path.join(home, "example-")));
  const [, command, files] = example.match(/^(?:# run: (.*)\n)?([^]*)/);
  if (!files.startsWith("# file: ")) {
    const parts = files.split("\\xE9").flatMap((part) => [Buffer.of(0xe9), Buffer.from(part)]);
    fs.writeFileSync("example.yml", Buffer.concat(parts.slice(1)));
    if (files.includes("read-only")) fs.chmodSync("example.yml", 0o444);
    return (command ?? "validate example.yml").split(" ");
  }
  for (const file of files.split("# file: ").slice(1)) {
    const [, name, text] = file.match(/(.*)\n([^]*)/);
    fs.mkdirSync(path.dirname(name), { recursive: true });
    fs.writeFileSync(name, text);
  }
  return (command ?? "validate").split(" ");
}

function command(args) {
  const { stdout, stderr } = spawnSync(process.env.BFLOO_SPEC, args, { encoding: "utf8" });
  return stdout + stderr;
}

/** Leaves out the paths, which the command makes relative, and the flags that it adds to a help. */
function comparable(reports) {
  const normalize = (key, value) =>
    key === "path" ? undefined : key === "help" ? value?.replace(/ \(`--.*`\)$/, "") : value;
  return JSON.parse(JSON.stringify(reports.flatMap((report) => report.diagnostics), normalize));
}

function thrown(action) {
  try {
    action();
    return [];
  } catch (error) {
    return error.report.diagnostics.map(({ code }) => code);
  }
}

function compare(args) {
  const flag = (name) => (args.includes(name) ? args[args.indexOf(name) + 1] : undefined);
  const json = () => JSON.parse(command([...args, "--format", "json"]).match(/^\{[^]*\}$/m)[0]);
  const errorCodes = () => command(args).match(/(?<=^error\[)[a-z-]+/gm) ?? [];
  const schema = postgresql.v15_0.working();
  if (args[0] === "sql") {
    const { warning } = openProject().schemas[0].sqlOptions(flag("--env"));
    assert.deepEqual(warning?.diagnostics.map(({ code }) => code) ?? [], command(args).match(/(?<=^warning\[)[a-z-]+/gm) ?? []);
  } else if (args[0] === "diff" && args.length === 2) {
    assert.deepEqual(comparable([openProject().schemas[0].diff({ from: args[1] }).report]), comparable([json()]));
  } else if (args[0] === "diff") {
    const [before, after] = args.slice(-2).map((name) => fs.readFileSync(name));
    const [allow, deny] = ["--allow", "--deny"].map((name) => (args.includes(name) ? [flag(name)] : []));
    const run = () => diff(before, after, { timeZone: flag("--time-zone"), online: args.includes("--online"), allow, deny });
    if (thrown(run).length > 0) return assert.deepEqual(thrown(run), errorCodes());
    const [ours, theirs] = [run(), json()];
    assert.deepEqual([ours.changes, comparable([ours.report])], [theirs.changes, comparable([theirs])]);
  } else if (args[0] === "validate") {
    const options = { kind: flag("--kind"), dialect: flag("--dialect"), engineVersion: flag("--engine-version") };
    const ours = args.length === 1 ? validateProject(".").files : [validateFile(args.at(-1), options)];
    assert.deepEqual(comparable(ours), comparable(json().files));
  } else {
    const ours = thrown(() => (args[0] === "hash" ? schema.contentHash(fs.readFileSync(args[1])) : formatFile(args[1])));
    assert.deepEqual(ours, errorCodes());
  }
}

assert.ok(sections.length > 50);
for (const section of sections) {
  const examples = [...section.matchAll(/^```yaml\n([^]*?)^```$/gm)].map((match) => match[1]);
  // The package has only bfloo's schemas, and reads no dump.
  const skip = /--schema|--catalog|\.sql$/m.test(examples[0]);
  test(section.split("\n")[0], { skip }, () => {
    assert.equal(examples.length, 2);
    for (const example of examples) compare(layOut(example));
  });
}
