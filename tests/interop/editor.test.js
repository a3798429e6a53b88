import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import test, { after } from "node:test";
import { pathToFileURL } from "node:url";

import { createMessageConnection } from "vscode-jsonrpc/node";

import { edited, files, read, repository, root } from "./shop.js";

const WORKING = "db-schemas/shop.yml";

// The settings and the modeline are those of the manual, so that it stays true.
const manual = fs.readFileSync(path.join(repository, "docs/editors.md"), "utf8");
const schemas = JSON.parse(manual.split("```json\n")[1].split("```")[0])["yaml.schemas"];
const modeline = manual.match(/^# yaml-language-server: .*\n/m)?.[0];
const settings = { schemas, schemaStore: { enable: false }, kubernetesCRDStore: { enable: false } };

const server = spawn(path.join(import.meta.dirname, "node_modules/.bin/yaml-language-server"), ["--stdio"]);
const connection = createMessageConnection(server.stdout, server.stdin);
after(() => server.kill());

const uriOf = (file) => pathToFileURL(path.join(root, file)).href;
const configured = new Promise((resolve) => {
  connection.onRequest("workspace/configuration", ({ items }) => {
    setImmediate(resolve);
    return items.map(({ section }) => (section === "yaml" ? settings : {}));
  });
});
connection.onRequest(() => null);
connection.listen();
await connection.sendRequest("initialize", {
  processId: process.pid,
  rootUri: uriOf("."),
  workspaceFolders: [{ name: "shop", uri: uriOf(".") }],
  capabilities: { workspace: { configuration: true, workspaceFolders: true } },
});
await connection.sendNotification("initialized", {});
await configured;

let version = 0;

/** Shows the server `text` as the content of `file`, and returns the problems that it finds. */
function problems(file, text) {
  const textDocument = { uri: uriOf(file), languageId: "yaml", version: ++version, text };
  return new Promise((resolve) => {
    connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
      if (uri === textDocument.uri) resolve(diagnostics);
    });
    connection.sendNotification("textDocument/didOpen", { textDocument });
  });
}

/** Asks about the working file as `text`, at the end of the first `marker`. */
async function ask(method, text, marker) {
  await problems(WORKING, text);
  const lines = text.slice(0, text.indexOf(marker) + marker.length).split("\n");
  const position = { line: lines.length - 1, character: lines[lines.length - 1].length };
  return connection.sendRequest(method, { textDocument: { uri: uriOf(WORKING) }, position });
}

test("the settings bind each example file, which then shows no problems", { timeout: 60_000 }, async () => {
  for (const [file] of files) {
    assert.deepEqual(await problems(file, read(file)), [], file);
    assert.equal((await problems(file, `${read(file)}oops: 1\n`)).length, 1, file);
  }
});

test("a wrong type is flagged through the modeline", { timeout: 60_000 }, async () => {
  const found = await problems("drafts/shop.yml", modeline + edited(WORKING, "type: serial", "type: txt"));
  assert.deepEqual(found.map(({ range }) => range.start.line), [16]);
  assert.match(found[0].message, /"text".*"timestamp"/);
});

test("completion offers the column types", { timeout: 60_000 }, async () => {
  const { items } = await ask("textDocument/completion", edited(WORKING, "type: serial", "type: "), "type: ");
  const offered = items.map(({ label }) => label).sort();
  assert.deepEqual(offered, ["boolean", "date", "integer", "serial", "text", "timestamp"]);
});

test("hover shows our descriptions", { timeout: 60_000 }, async () => {
  const { contents } = await ask("textDocument/hover", read(WORKING), "on_del");
  assert.match(contents.value, /when the referenced row is deleted/);
});
