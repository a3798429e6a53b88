// `standard()` in the libraries that it is meant for.

import assert from "node:assert/strict";
import test from "node:test";

import { initTRPC } from "@trpc/server";
import { Output, asSchema, generateText } from "ai";
import { MockLanguageModelV3 } from "ai/test";
import { Ajv } from "ajv";
import formats from "ajv-formats";
import { Ajv2020 } from "ajv/dist/2020.js";
import { type Schema, type Stored, manifest, openProject, postgresql } from "bfloo-spec";

const schema = postgresql.v15_0.stored();
const right: Stored = { tables: [{ id: 1, name: "books", columns: [{ id: 1, name: "title", type: "text" }] }] };
const wrong = JSON.parse(JSON.stringify(right).replace("title", "xmin"));

test("tRPC takes a right object, and neither a wrong one nor a text", async () => {
  const { router, procedure } = initTRPC.create();
  const names = procedure.input(schema.standard()).query(({ input }) => input.tables.map(({ name }) => name));
  const caller = router({ names }).createCaller({});
  assert.deepEqual(await caller.names(right), ["books"]);
  await assert.rejects(caller.names(wrong), /system column/);
  // @ts-expect-error The input is a value.
  await assert.rejects(caller.names("tables: []"), { code: "BAD_REQUEST" });
});

function modelThatSays(answer: unknown): MockLanguageModelV3 {
  const inputTokens = { total: 1, noCache: 1, cacheRead: 0, cacheWrite: 0 };
  return new MockLanguageModelV3({
    doGenerate: {
      content: [{ type: "text", text: JSON.stringify(answer) }],
      finishReason: { unified: "stop", raw: undefined },
      usage: { inputTokens, outputTokens: { total: 1, text: 1, reasoning: 0 } },
      warnings: [],
    },
  });
}

test("the AI SDK sends the JSON Schema, and validates the answer", async () => {
  const ask = (model: MockLanguageModelV3) => generateText({ model, prompt: "A library", output: Output.object({ schema: schema.standard() }) });
  const model = modelThatSays(right);
  const answer: Stored = (await ask(model)).output;
  assert.deepEqual(answer, right);
  const format = model.doGenerateCalls[0]?.responseFormat;
  assert.ok(format?.type === "json" && format.schema);
  assert.deepEqual([right, wrong].map((value) => new Ajv().validate(format.schema as object, value)), [true, false]);
  await assert.rejects(ask(modelThatSays(wrong)), (error: Error) => /system column/.test(String(error.cause)));
});

test("the JSON Schema that the AI SDK sends accepts a real file of each kind", async () => {
  const project = openProject("helpdesk");
  const [helpdesk] = project.schemas;
  assert.ok(helpdesk);
  const files: [Schema<unknown>, unknown][] = [[postgresql.config(), project.readConfig()], [manifest(), helpdesk.readManifest()]];
  for (const snapshot of helpdesk.snapshots) files.push([snapshot.schema(), snapshot.read()]);
  for (const [own, file] of files) {
    const sent = await asSchema(own.standard()).jsonSchema;
    assert.ok(formats.default(new Ajv()).validate(sent as object, file), own.path);
  }
});

test("both drafts give the same verdicts, and no other is offered", () => {
  const column = (keys: object) => [{ id: 1, name: "t", columns: [{ id: 1, name: "c", ...keys }] }];
  const connection = (keys: object) => ({ schemas: { a: { key: "k", engine: "PostgreSQL", envs: { e: { host: "h", user: "u", ...keys } } } } });
  const [helpdesk] = openProject("helpdesk").schemas;
  const cases: [Schema<unknown>, unknown, unknown][] = [
    [schema, right, wrong],
    [manifest(), helpdesk?.readManifest(), { snapshots: { first: {} } }],
    [postgresql.config(), connection({ dbname: "d" }), connection({ dbname: "d", "db-name": "d" })],
    [postgresql.v16_0.working(), helpdesk?.readWorking(), { schema: {} }],
    [postgresql.v16_0.tables(), column({ type: "numeric", precision: 4, scale: 2 }), column({ type: "numeric", scale: 2 })],
  ];
  for (const [own, ...values] of cases) {
    const { input, output } = own.standard()["~standard"].jsonSchema;
    for (const [target, ajv] of [["draft-07", new Ajv()], ["draft-2020-12", new Ajv2020()]] as const) {
      const validate = formats.default(ajv).compile(input({ target }));
      assert.deepEqual(values.map((value) => validate(value)), [true, false]);
      assert.deepEqual(output({ target }), input({ target }));
    }
    assert.doesNotMatch(JSON.stringify(input({ target: "draft-2020-12" })), /"dependencies"|definitions|"additionalItems"|"items":\[/);
    assert.throws(() => input({ target: "openapi-3.0" }), /unknown target/);
  }
});
