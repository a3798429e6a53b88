// Options and callbacks: nothing is ignored, and each mistake has a plain message.

import assert from "node:assert/strict";

import { dialects, diff, fixFile, formatFile, openProject, postgresql, validateFile, validateProject } from "bfloo-spec";

import { codes, test } from "./support.mjs";

const schema = postgresql.v15_0.working();
const bare = "schema: {name: Shop}\nsnapshot: {label: v1, tables: []}";
const file = schema.parse(bare);
const [shop] = openProject("shop").schemas;

test("each way to read takes a dialect", () => {
  const options = { dialect: "cli" };
  assert.deepEqual(codes(schema.validateValue(file, options)), ["cli-incompatible"]);
  assert.deepEqual(schema.parseWithWarnings(bare, options), { file, report: schema.validate(bare, options) });
  assert.deepEqual(codes(schema.parseWithWarnings(bare).report), []);

  const [emitted, emitWarning] = [[], process.emitWarning];
  process.emitWarning = (text) => emitted.push(text.match(/\[(.*?)\]/)[1]);
  schema.parse(bare);
  schema.parse(bare, { dialect: "spec" });
  schema.parse(bare, options);
  postgresql.v16_0.working().open("helpdesk/db-schemas/helpdesk.yml", options);
  process.emitWarning = emitWarning;
  assert.deepEqual(emitted, ["cli-incompatible", "cli-incompatible"]);
});

test("a method serves as a callback", () => {
  assert.deepEqual([bare, bare].map(schema.parse), [file, file]);
  assert.deepEqual([bare].map(schema.validate).map(codes), [[]]);
  assert.deepEqual([file].map(schema.hashOf), [bare].map(schema.contentHash));
  assert.deepEqual(["v1", "v 1"].map(dialects.cli.validateLabel).map(({ valid }) => valid), [true, false]);
  assert.deepEqual(shop.snapshots.map(shop.parent), [undefined, ...shop.snapshots.slice(0, -1)]);
  assert.deepEqual(["shop"].map(openProject).map(({ dialect }) => dialect), ["cli"]);
  assert.deepEqual(["shop/bfloo.yml"].map(validateFile).map(({ kind }) => kind), ["config"]);
});

const migration = ["match", "allow", "deny", "timeZone", "online", "lockTimeout", "targetSchema"];
const calls = [
  ...["validate", "parse", "parseWithWarnings"].map((name) => [(options) => schema[name](bare, options), ["dialect"]]),
  ...["contentHash", "diagram", "format"].map((name) => [(options) => schema[name](bare, options), []]),
  ...["hashOf", "withDefaults"].map((name) => [(options) => schema[name](file, options), []]),
  [(options) => schema.validateValue(file, options), ["dialect"]],
  [(options) => schema.open(shop.workingPath, options), ["dialect"]],
  [(options) => schema.toYaml(file, options), ["header"]],
  [(options) => schema.update(bare, file, options), []],
  [(options) => schema.save("never.yml", file, options), ["header"]],
  [(options) => schema.fix(bare, options), ["dialect", "unsafe"]],
  [(options) => schema.sql(bare, options), ["targetSchema"]],
  [(options) => schema.newEntry(file, options), ["label", "createdAt", "parentId", "status", "syncState", "syncedAt"]],
  [(options) => diff(bare, bare, options), [...migration, "engineVersion"]],
  [(options) => validateFile(shop.workingPath, options), ["kind", "dialect", "engineVersion"]],
  [(options) => fixFile(shop.workingPath, options), ["kind", "dialect", "engineVersion", "unsafe"]],
  [(options) => formatFile(shop.workingPath, options), ["kind", "check"]],
  [(options) => validateProject("shop", options), ["dialect"]],
  [(options) => openProject("shop", options), ["dialect", "structureOnly"]],
  [(options) => shop.isEdited(options), []],
  [(options) => shop.sql(options), ["env", "targetSchema"]],
  [(options) => shop.diff(options), [...migration, "from", "to", "env"]],
];

test("a wrong option is named", () => {
  for (const [call, names] of calls) {
    assert.throws(() => call({ colour: true }), { name: "TypeError", message: /^unknown option "colour"; expected / });
    assert.throws(() => call("cli"), { name: "TypeError", message: /^the options must be an object/ });
    for (const name of names) {
      for (const wrong of [{}, [7], 0.5]) {
        assert.throws(() => call({ [name]: wrong }), { name: "TypeError", message: new RegExp(`the option \`${name}\` must be`) });
      }
    }
  }
  assert.throws(() => diff(bare, bare, { allow: "data-loss" }), /`allow` must be an array of strings/);
  assert.throws(() => diff(bare, bare, { match: "label" }), /unknown match "label"; expected id, name/);
  assert.throws(() => schema.parse(bare, { dialect: "CLI" }), /unknown dialect "CLI"; expected cli, spec/);
  assert.throws(() => shop.sql({ env: "local", targetSchema: "a" }), /only one of/);
  assert.throws(() => shop.readWorking({ dialect: "cli" }), /must be one such as postgresql/);
});
