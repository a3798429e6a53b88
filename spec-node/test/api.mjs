// The schemas and `diff`. The script starts beside `shop`.

import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

import { ReportError, diff, manifest, postgresql, validateFile, validateProject } from "bfloo-spec";

import { codes, failsWith, test, withFile } from "./support.mjs";

const { working, stored, tables } = postgresql.v15_0;
const schema = working();
const config = postgresql.config();
const text = fs.readFileSync("shop/db-schemas/shop.yml", "utf8");
const parent = fs.readFileSync("shop/.bfloo/shop/snapshots/2026-04-13_v1.1.0.yml", "utf8");
const configWith = (names) =>
  "schemas:\n" + names.map((name) => `  "${name}":\n    key: \${KEY}\n    engine: PostgreSQL\n`).join("");

test("a mistake has the fields of the JSON report, and `parse` throws it", () => {
  const wrong = text.replace("type: text", "type: txt");
  const report = schema.validate(wrong);
  const { code, line, column, help, fix } = report.diagnostics[0];
  assert.deepEqual(
    [report.valid, report.kind, code, line, column, help, fix.safe],
    [false, "working", "unknown-value", 21, 17, "did you mean `text`?", true],
  );
  assert.throws(() => schema.parse(wrong), { name: "ReportError", message: /type: txt/, report });
});

test("each schema has its JSON", () => {
  const titles = [manifest(), config, tables(), stored(), working()].map((each) => each.jsonSchema().title);
  assert.equal(new Set(titles).size, 5);
  assert.match(schema.jsonSchema().$id, /snapshot\/working\.json$/);
});

test("bytes are read like text", () => {
  for (const bytes of [new TextEncoder().encode(text), Buffer.from(`\ufeff${text}`, "utf16le")]) {
    assert.deepEqual(schema.parse(bytes), schema.parse(text));
  }
  assert.deepEqual([schema.validate("").valid, schema.validate(new Uint8Array()).valid], [false, false]);
});

test("a file keeps its hash, its text and its order through the round trip", () => {
  const file = schema.parse(text);
  const hash = schema.contentHash(text);
  assert.deepEqual([schema.hashOf(file), schema.contentHash(schema.toYaml(file))], [hash, hash]);
  assert.deepEqual([schema.hasHash(file, hash), schema.hasHash(file, "sha256:0")], [true, false]);
  assert.equal(schema.update(text, file), text);
  assert.deepEqual(Object.keys(stored().parse("tables: []\ndescription: a")), ["tables", "description"]);

  const names = ["zoo", "__proto__", "constructor", "ant"];
  assert.deepEqual(Object.keys(config.parse(config.toYaml(config.parse(configWith(names)))).schemas), names);
  const numbered = configWith(["zoo", "2025", "2024"]);
  assert.equal(config.update(numbered, config.parse(numbered)), numbered);
});

test("a file that breaks a rule can be printed, and not saved", () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "bfloo-spec-"));
  const target = path.join(folder, "new/shop.yml");
  const file = schema.parse(text);
  schema.save(target, file);
  file.snapshot.tables[0].name = "clients";
  assert.equal(schema.update(text, file), text.replace("name: customers\n", "name: clients\n"));
  assert.throws(() => schema.save(target, file), failsWith("unknown-table"));
  assert.deepEqual(schema.open(target), schema.parse(text));
  fs.rmSync(folder, { recursive: true });
  assert.throws(() => schema.open(target), failsWith("unreadable-file"));
});

test("neither an opened file nor a copy of it is saved over someone else's edit", () => {
  const theirs = text.replace("name: Shop", "name: Theirs");
  const outside = (target) => fs.writeFileSync(target, theirs);
  const inside = (target) => {
    const file = schema.open(path.relative(".", target));
    file.schema.name = "Theirs";
    schema.save(target, file);
  };
  const spread = (file) => ({ ...file, schema: { name: "Ours" } });
  for (const [edit, copy] of [
    [outside, (file) => file],
    [outside, structuredClone],
    [inside, (file) => file],
    [inside, spread],
    [inside, (file) => schema.inDialect(file, "cli")],
  ]) {
    withFile("shop.yml", text, (target) => {
      const file = copy(schema.open(target));
      edit(target);
      assert.throws(() => schema.save(target, file), failsWith("unwritable-file"));
      assert.equal(fs.readFileSync(target, "utf8"), theirs);
    });
  }
});

test("our own saves, a new reading and another path are no conflict", () => {
  withFile("shop.yml", text, (target) => {
    const saves = (file, name, to = target) => {
      file.schema.name = name;
      schema.save(to, file);
      assert.equal(fs.readFileSync(to, "utf8"), text.replace("name: Shop", `name: ${name}`));
    };
    const file = schema.open(target);
    saves(file, "First");
    saves(structuredClone(file), "Second");
    saves(file, "Third");
    fs.writeFileSync(target, text);
    fs.writeFileSync(`${target}.bak`, text);
    saves(file, "Copy", `${target}.bak`);
    saves(schema.parse(text), "Parsed");
    saves(structuredClone(file), "Cloned");
    saves(schema.open(target), "Reopened");
  });
});

test("`save` keeps a file of another kind, and writes the dialect of a project", () => {
  const own = fs.readFileSync("shop/bfloo.yml", "utf8");
  withFile("bfloo.yml", own, (target) => {
    assert.throws(() => schema.save(target, schema.parse(text)), failsWith("wrong-kind"));
    config.save(target, config.inDialect(config.open(target), "spec"));
    assert.equal(fs.readFileSync(target, "utf8"), own);
  });
});

test("the dialect can be chosen", () => {
  const bare = "schema: {name: Shop}\nsnapshot: {label: v1, tables: []}";
  assert.deepEqual(codes(schema.validate(bare)), []);
  assert.deepEqual(codes(schema.validate(bare, { dialect: "cli" })), ["cli-incompatible"]);
  const { local } = config.inDialect(config.open("shop/bfloo.yml"), "spec").schemas.shop.envs;
  assert.deepEqual([local.dbname, local["db-name"]], ["shop", undefined]);
});

test("projects and files are checked where they lie", () => {
  const project = validateProject("shop");
  assert.deepEqual([project.valid, project.files.length], [true, 5]);
  assert.deepEqual(validateProject("no such folder").files.map(codes), [["unreadable-file"]]);
  assert.equal(validateFile("shop/bfloo.yml").kind, "config");
});

test("snapshots give changes, SQL and a diagram", () => {
  const forward = diff(parent, text);
  assert.ok(forward.changes.some(({ kind, table }) => kind === "added" && table === "orders"));
  assert.match(`${forward}`, /^\+ table orders$/m);
  assert.match(forward.sql(), /CREATE TABLE "orders"/);
  assert.throws(() => diff(text, parent).sql(), failsWith("data-loss"));
  assert.match(diff(text, parent, { allow: ["data-loss"] }).sql(), /DROP TABLE/);
  assert.equal(diff(text, parent, { deny: ["data-loss"] }).report.valid, false);
  const renamed = text.replace("name: wants_newsletter", "name: is_subscribed");
  const kinds = (match) => diff(text, renamed, { match }).changes.map(({ kind }) => kind);
  assert.deepEqual([kinds("id"), kinds("name")], [["renamed"], ["added", "dropped"]]);
  assert.match(diff(null, text).sql(), /CREATE TABLE "customers"/);
  assert.match(schema.sql(text), /CREATE TABLE "customers"/);
  assert.match(schema.diagram(text), /^erDiagram/);
});

test("values are compared as texts are, in the version that they were read with", () => {
  const [old, file] = [stored().parse(parent), schema.parse(text)];
  const expected = diff(parent, text);
  for (const sides of [[old, file], [parent, file], [structuredClone(old), text]]) {
    assert.deepEqual([diff(...sides).changes, diff(...sides).sql()], [expected.changes, expected.sql()]);
  }
  assert.equal(diff(null, file).sql(), diff(null, text).sql());
  assert.throws(() => diff(old, { tables: [{ id: 1 }] }), failsWith("missing-key"));
  assert.throws(() => diff(old, config.open("shop/bfloo.yml")), failsWith("no-snapshot"));

  const extended = postgresql.v16_0.stored().parse("tables: [{id: 1, name: t, columns: [{id: 1, name: c, type: uuid}]}]");
  assert.match(diff(null, extended).sql(), /"c" uuid/);
  assert.throws(() => diff(null, { ...extended }), failsWith("unknown-value"));
  assert.match(diff(null, { ...extended }, { engineVersion: "v16.0" }).sql(), /"c" uuid/);
});

test("SQL can name its PostgreSQL schema", () => {
  const options = { targetSchema: "tenant" };
  for (const sql of [schema.sql(text, options), diff(parent, text, options).sql()]) {
    assert.match(sql, /^SET search_path = "tenant";$/m);
  }
  assert.throws(() => schema.sql(text, { targetSchema: "pg_a" }), failsWith("unusable-target-schema"));
  assert.throws(() => diff(parent, text).sql(options), /give them to `diff`/);
});

test("version v16.0 has enums, indexes and time zones", () => {
  const extended = postgresql.v16_0.working();
  const helpdesk = fs.readFileSync("helpdesk/db-schemas/helpdesk.yml", "utf8");
  assert.equal(validateProject("helpdesk").valid, true);
  assert.match(extended.sql(helpdesk), /USING gin/);
  const file = extended.parse(helpdesk);
  file.snapshot.enums[0].values[3].name = "junk";
  const renamed = extended.update(helpdesk, file);
  assert.equal(renamed, helpdesk.replace("spam", "junk"));
  const [change] = diff(helpdesk, renamed).changes;
  assert.deepEqual([change.kind, change.enum, change.value], ["renamed", "ticket_status", "junk"]);

  const table = (type) => `[{id: 1, name: t, columns: [{id: 1, name: c, type: ${type}}]}]`;
  const migrate = (timeZone) => diff(table("timestamp"), table("timestamptz"), { engineVersion: "v16.0", timeZone });
  assert.match(migrate("Asia/Tokyo").sql(), /AT TIME ZONE 'Asia\/Tokyo'/);
  assert.deepEqual(codes(migrate(undefined).report), ["assumed-time-zone"]);
  assert.throws(() => migrate("JST"), failsWith("unusable-time-zone"));
});

test("a change has a cost, and a migration may be online", () => {
  const table = (more) => `[{id: 1, name: t, columns: [{id: 1, name: c, type: text${more}}]}]`;
  const migrate = (options) => diff(table(""), table(", constraints: {nullable: false}"), options);
  assert.deepEqual(migrate({}).changes[0].cost, { work: "scan", blocks: "reads_and_writes" });
  assert.throws(() => migrate({ deny: ["blocks-writes"] }).sql(), /blocks-writes/);
  assert.match(migrate({ online: true, lockTimeout: 250, deny: ["blocks-writes"] }).sql(), /'250ms'[^]*NOT VALID/);
  assert.throws(() => migrate({ lockTimeout: -1 }), TypeError);
});

test("Standard Schema gives the value, or issues with paths", () => {
  const { validate } = schema["~standard"];
  const file = schema.parse(text);
  assert.deepEqual(validate(file), { value: file });
  file.snapshot.tables[0].columns[1].type = "txt";
  assert.deepEqual(validate(file).issues, [
    {
      message: "unknown column type `txt`; did you mean `text`?",
      path: ["snapshot", "tables", 0, "columns", 1, "type"],
    },
  ]);
});

const circular = {};
circular.self = circular;
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], []);
const withDescription = (description) => ({ schema: { name: "Shop", description } });
const oddValues = [undefined, null, 7, 7n, NaN, Symbol(), () => {}, new Map(), new Date(NaN), circular];
oddValues.push("\ud800", [undefined], { "\udc00": 1 }, nested(200), nested(100_000));

test("odd arguments are exceptions or issues", () => {
  for (const odd of oddValues) {
    for (const method of ["validate", "parse", "open", "contentHash", "sql", "diagram"]) {
      assert.throws(() => schema[method](odd), TypeError);
    }
    assert.throws(() => validateProject(odd), TypeError);
    assert.throws(() => diff(text, odd), TypeError);
    for (const file of odd === undefined ? [odd] : [odd, withDescription(odd)]) {
      assert.throws(() => schema.toYaml(file), Error);
      assert.throws(() => schema.update(text, file), Error);
      assert.throws(() => schema.hashOf(file), Error);
      assert.ok(schema["~standard"].validate(file).issues.length > 0);
    }
  }
  assert.equal(schema.toYaml(withDescription(undefined)), "schema:\n  name: Shop\n");
  assert.throws(() => schema.validate(text, { dialect: "sql" }), /unknown dialect/);
  assert.throws(() => schema.validate(text, { dialekt: "cli" }), /unknown option/);
  assert.throws(() => diff(text, text, { allow: "data-loss" }), Error);
  assert.throws(() => diff(text, text, { allow: ["loss"] }), /unknown code/);
});

test("deep nesting is refused, and `__proto__` is a key like any other", () => {
  assert.equal(schema.validate("[".repeat(100_000)).valid, false);
  assert.equal(schema.validate(`schema: ${"[".repeat(126)}${"]".repeat(126)}`).valid, false);
  const { schemas } = config.parse(configWith(["__proto__"]));
  assert.deepEqual([Object.getPrototypeOf(schemas), {}.engine], [Object.prototype, undefined]);
});

test("errors hide secrets", () => {
  const file = config.open("shop/bfloo.yml");
  Object.assign(file.schemas.shop.envs.local, { password: ["letmein7"], pasword: "letmein7" });
  const hides = (error) => error instanceof ReportError && !(error.stack + JSON.stringify(error)).includes("letmein7");
  assert.throws(() => config.parse(JSON.stringify(file)), hides);
  assert.throws(() => config.toYaml(file), hides);
  assert.ok(!JSON.stringify(config["~standard"].validate(file)).includes("letmein7"));
});
