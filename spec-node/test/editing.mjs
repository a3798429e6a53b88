// Headers, defaults, fixes, formatting, and checks of less than a whole file.

import assert from "node:assert/strict";
import fs from "node:fs";

import { dialects, diff, fixFile, formatFile, postgresql, schemaFor, validateApiKey } from "bfloo-spec";

import { codes, failsWith, test, withFile } from "./support.mjs";

const stored = postgresql.v15_0.stored();
const config = postgresql.config();
const withColumn = (column) => ({ tables: [{ id: 1, name: "t", columns: [{ id: 1, name: "c", type: "text", ...column }] }] });

test("a header stands above the file once", () => {
  const [file, header] = [{ tables: [] }, "Managed\nby us\n\n"];
  const expected = "# Managed\n# by us\n\ntables: []\n";
  assert.equal(stored.toYaml(file, { header }), expected);
  assert.equal(stored.update("# Managed\n# by us\n\n", file), expected);
  withFile("v1.yml", "tables: []\n", (target) => {
    stored.save(target, stored.open(target), { header });
    stored.save(target, file, { header });
    assert.equal(fs.readFileSync(target, "utf8"), expected);
  });
});

test("what PostgreSQL would refuse can be stored and compared, but has no SQL", () => {
  const [lenient, file] = [stored.structureOnly(), withColumn({ name: "xmin" })];
  withFile("v1.yml", "", (target) => {
    assert.throws(() => stored.save(target, file), failsWith("system-column"));
    lenient.save(target, file);
    assert.deepEqual(lenient.open(target), file);
    assert.ok(lenient.hasHash(file, lenient.contentHash(fs.readFileSync(target))));
    assert.throws(() => lenient.sql(fs.readFileSync(target)), failsWith("system-column"));
    assert.throws(() => lenient.save(target, withColumn({ name: "xmin", type: "txt" })), failsWith("unknown-value"));
  });
  const changes = diff(withColumn({}), file);
  assert.deepEqual([changes.changes[0].after, changes.report.valid], ["xmin", false]);
  assert.throws(changes.sql, failsWith("system-column"));
});

test("defaults are filled in on request, in the spelling of the connection", () => {
  const connection = (keys) => ({ host: "h", user: "u", ...keys });
  const envs = {
    cli: connection({ "db-name": "d" }),
    spec: connection({ dbname: "d", port: 1 }),
    mixed: connection({ dbname: "d", "ssl-mode": "require" }),
  };
  const file = { schemas: { shop: { key: "${KEY}", engine: "PostgreSQL", envs } } };
  const common = { port: 5432, "target-schema": "public" };
  assert.deepEqual(config.withDefaults(file).schemas.shop, {
    ...file.schemas.shop,
    dir: "db-schemas",
    "env-file": ".env",
    envs: {
      cli: { ...common, "ssl-mode": "prefer", ...envs.cli },
      spec: { ...common, sslmode: "prefer", ...envs.spec },
      mixed: { ...common, ...envs.mixed },
    },
  });
  assert.equal(file.schemas.shop.dir, undefined);
  assert.deepEqual(stored.withDefaults(withColumn({})), withColumn({}));
  assert.deepEqual(stored.withDefaults(withColumn({ constraints: {} })), withColumn({ constraints: { nullable: true } }));
});

test("the defaults of v16.0 change no database", () => {
  const schema = postgresql.v16_0.stored();
  const file = withColumn({ type: "char" });
  file.tables[0].indexes = [{ id: 1, name: "a", columns: ["c"] }, { id: 2, name: "b", method: "hash", columns: [{ name: "c" }] }];
  const { columns, indexes } = schema.withDefaults(file).tables[0];
  assert.deepEqual([columns[0].length, columns[0].array, indexes[0].method, indexes[0].unique], [1, false, "btree", false]);
  assert.deepEqual(diff(file, schema.withDefaults(file), { engineVersion: "v16.0" }).report.diagnostics, []);
  const helpdesk = postgresql.v16_0.working().open("helpdesk/db-schemas/helpdesk.yml");
  assert.equal(diff(null, postgresql.v16_0.working().withDefaults(helpdesk)).sql(), diff(null, helpdesk).sql());
});

test("fixes are safe unless more is asked for, and bytes keep their encoding", () => {
  const text = "tabels: [{id: 1, name: t, columns: [{id: 1, name: c, type: data}]}] # why\n";
  const safe = stored.fix(text);
  assert.deepEqual([safe.text, safe.fixed[0].code], [text.replace("tabels", "tables"), "unknown-key"]);
  assert.deepEqual(codes(safe.report), ["unknown-value"]);
  const utf16 = (own) => Buffer.from(`\ufeff${own}`, "utf16le");
  assert.deepEqual(Buffer.from(stored.fix(utf16(text), { unsafe: true }).text), utf16(safe.text.replace("data", "date")));
  assert.deepEqual([...stored.fix(Uint8Array.of(0xe9)).text], [0xe9]);
  withFile("v1.yml", text, (target) => {
    assert.equal(fixFile(target, { kind: "stored" }).fixed.length, 1);
    assert.equal(fs.readFileSync(target, "utf8"), safe.text);
  });
});

test("formatting keeps comments, and `check` writes nothing", () => {
  const [before, after] = ["tables: [] # none\ndescription: a\n", "description: a\ntables: [] # none\n"];
  assert.equal(stored.format(before), after);
  assert.throws(() => stored.format("tables: ["), failsWith("syntax"));
  withFile("v1.yml", before, (target) => {
    assert.deepEqual([formatFile(target, { check: true }), fs.readFileSync(target, "utf8")], [true, before]);
    assert.deepEqual([formatFile(target), formatFile(target), fs.readFileSync(target, "utf8")], [true, false, after]);
  });
});

test("a report displays as the command's does, and still equals its JSON", () => {
  const report = stored.validate("tabels: []");
  assert.match(`${report}`, /^error\[unknown-key\][^]*1 \| tabels: \[\]/);
  assert.ok(report.toString({ color: true }).includes("\x1b[") && !`${report}`.includes("\x1b"));
  assert.deepEqual(report, JSON.parse(JSON.stringify(report)));
  assert.equal(`${stored.validate("tables: []")}`, "");
});

test("a schema is found by its server's version", () => {
  assert.equal(schemaFor("postgresql", "15.4", "stored"), stored);
  assert.deepEqual([stored.kind, stored.engine, stored.version], ["stored", "PostgreSQL", "v15.0"]);
  assert.equal(schemaFor("PostgreSQL", "v16.0", "working"), postgresql.v16_0.working());
  assert.equal(schemaFor("PostgreSQL", "v9.6", "working"), undefined);
});

test("a name, a label or a key is checked by itself", () => {
  assert.equal(dialects.cli.validateSchemaName("My Shop").diagnostics[0].help, "rename it, such as to `my-shop`");
  const verdicts = ({ validateSchemaName, validateEnvironmentName, validateLabel }) =>
    [validateSchemaName, validateEnvironmentName, validateLabel].map((validate) => ["a.b", "A"].map((text) => validate(text).valid));
  assert.deepEqual(verdicts(dialects.cli), [[true, false], [false, false], [true, true]]);
  assert.ok(verdicts(dialects.spec).flat().every(Boolean));
  const key = `sk_00000000-0000-4000-8000-000000000000_${"7f".repeat(32)}`;
  assert.deepEqual([key, key.slice(1)].map(validateApiKey).map(codes), [[], ["wrong-format"]]);
});
