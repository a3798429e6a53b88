import assert from "node:assert/strict";

import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import type { Column, Config, Connection, FileOf, Report, Schema, Working, v16_0 } from "bfloo-spec";
import { diff, openProject, postgresql, schemaFor, validateFile } from "bfloo-spec";

const schema = postgresql.v15_0.working();
const file: Working = schema.open("shop/db-schemas/shop.yml");

function maxLength(column: Column): number | undefined {
  // @ts-expect-error Only a text column has a length.
  void column.constraints?.max_length;
  return column.type === "text" ? column.constraints?.max_length?.value : undefined;
}
assert.deepEqual(file.snapshot?.tables[0]?.columns.slice(0, 2).map(maxLength), [undefined, 254]);

const extended: v16_0.Working = postgresql.v16_0.working().open("helpdesk/db-schemas/helpdesk.yml");
const enumOf = (column: v16_0.Column) => (column.type === "enum" ? [column.enum] : []);
assert.deepEqual(extended.snapshot?.tables[1]?.columns.flatMap(enumOf), ["ticket_status"]);
// @ts-expect-error The two versions have types of their own.
void (extended satisfies Working);

// @ts-expect-error A working file is no configuration.
void (file satisfies Config);
// @ts-expect-error There is no such dialect.
assert.throws(() => schema.validate("", { dialect: "sql" }));

/** This is how a library takes a schema of zod or of any other vendor. */
async function check<S extends StandardSchemaV1>(schema: S, input: unknown): Promise<StandardSchemaV1.InferOutput<S>> {
  const result = await schema["~standard"].validate(input);
  assert.ok(!result.issues);
  return result.value;
}
const name: string = (await check(schema, file)).schema.name;
assert.equal(name, "Shop");
void (schema.standard() satisfies StandardSchemaV1<Working> & StandardJSONSchemaV1<Working>);

// A key that may be `undefined` is an absent one, also under `exactOptionalPropertyTypes`.
const absent = process.env["BFLOO_NOT_SET"];
const sparse: Working = { schema: { name: "Shop", description: absent }, snapshot: undefined };
assert.equal(schema.toYaml(sparse, { header: absent }), "schema:\n  name: Shop\n");
void ({ host: "a", user: "a", dbname: "a", "db-name": undefined, password: absent } satisfies Connection);
// @ts-expect-error A key has only one spelling.
void ({ host: "a", user: "a", dbname: "a", "db-name": "a" } satisfies Connection);

const files: Working[] = ["schema: {name: A}"].map(schema.parse);
const reports: Report[] = [...files.map(schema.validateValue), ...["shop/bfloo.yml"].map(validateFile)];
assert.ok(reports.every(({ valid }) => valid));
const texts: [string, Uint8Array] = [schema.fix(files.map(schema.toYaml).join()).text, schema.format(Buffer.from("schema: {name: A}"))];
assert.equal(texts.length, 2);

const project = openProject("shop");
const [shop] = project.schemas;
assert.ok(shop);
const typed: Working = shop.readWorking(schema);
shop.workingSchema().hashOf(shop.readWorking());
// @ts-expect-error Without a schema, the version is not known.
void (shop.readWorking() satisfies Working);
assert.deepEqual(diff(typed, shop.readWorking()).changes, []);
void (schemaFor("PostgreSQL", "v15.4", "stored") satisfies Schema<FileOf["stored"]> | undefined);
void (schema satisfies Schema<unknown>);

const settings = postgresql.config().withDefaults(project.readConfig()).schemas["shop"];
const local = settings?.envs?.["local"];
assert.ok(settings && local);
const defaults: [string, string, number, string] = [settings.dir, settings["env-file"], local.port, local["target-schema"]];
assert.deepEqual(defaults, ["db-schemas", ".env", 5432, "public"]);
// @ts-expect-error A connection has no default for this key.
void (local["env-file"] satisfies string);
