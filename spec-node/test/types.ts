import assert from "node:assert/strict";

import type { StandardSchemaV1 } from "@standard-schema/spec";
import { type Column, type Config, type Working, postgresql, type v16_0 } from "bfloo-spec";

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
