// `diagram`, as Mermaid draws it in Chromium. With `PICTURES` set, each is saved in that folder.

/* global document, mermaid */

import assert from "node:assert/strict";
import test from "node:test";

import { chromium } from "playwright-core";

import { bflooSpec, helpdesk, write } from "./shop.js";

const KEYWORDS = ["pk", "fk", "uk", "class", "style", "end", "direction", "to", "one", "many", "u", "a__b__"];
const DESCRIPTIONS = [
  '"quoted" and } closed',
  "<img src=x onerror=alert(1)> <b>bold</b> &amp;",
  "**bold** _slanted_ `code` [link](https://a.example)",
  "%%{init: {'theme': 'dark'}}%% %% comment",
  "direction TB",
  "#35; a~b~ $$x^2$$ \\n",
  "1. first",
  "- item",
  "# heading",
  "style a:#f00; fa:fa-user",
  "Zoë 東京 🙂",
  "two\nlines",
];

/** The text of each label in the picture. */
async function labels(name, source) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  try {
    const page = await browser.newPage({ offline: true, viewport: { width: 1400, height: 900 } });
    await page.addScriptTag({ path: `${import.meta.dirname}/node_modules/mermaid/dist/mermaid.min.js` });
    const texts = await page.evaluate(async (source) => {
      // @ts-expect-error The script has put it there.
      document.body.innerHTML = (await mermaid.render("picture", source)).svg;
      return [...document.querySelectorAll("foreignObject")].map((label) => label.textContent);
    }, source);
    if (process.env.PICTURES) await page.screenshot({ path: `${process.env.PICTURES}/${name}.png`, fullPage: true });
    return texts;
  } finally {
    await browser.close();
  }
}

test("the example has its tables and key marks", async () => {
  const shown = await labels("shop", bflooSpec("diagram"));
  for (const text of ["customers", "orders", "serial", "PK", "UK"]) assert.ok(shown.includes(text), text);
});

test("keywords and descriptions stay text", async () => {
  const columns = KEYWORDS.map((name, at) => ({ id: at + 1, name, type: "text", description: DESCRIPTIONS[at] }));
  const tables = KEYWORDS.map((name, at) => ({
    id: at + 1,
    name,
    columns: at === 0 ? columns : [{ id: 1, name: "pk", type: "text" }],
    constraints: [
      { id: 1, name: `key_${at}`, type: "unique", columns: ["pk"] },
      {
        ...{ id: 2, name, type: "foreign_key", columns: ["pk"], references: { table: "pk", columns: ["pk"] } },
        ...{ on_delete: "cascade", on_update: "cascade" },
      },
    ],
  }));
  const shown = await labels("awkward", bflooSpec("diagram", write("awkward.json", JSON.stringify(tables))));
  for (const text of DESCRIPTIONS) assert.ok(shown.includes(text.replace("\n", " ")), `${text} in ${shown}`);
  // As a table, a column and a foreign key.
  for (const name of KEYWORDS) assert.ok(shown.filter((text) => text === name).length >= 3, name);
});

test("the second example has its whole types", async () => {
  const shown = await labels("helpdesk", bflooSpec("diagram", helpdesk[0]));
  for (const text of ["varchar(40)[]", "numeric(5,2)", "ticket_status", "UK"]) assert.ok(shown.includes(text), text);
});

test("any name stays text, as a table, a column, an enum and a foreign key", async () => {
  const names = [...DESCRIPTIONS.slice(0, -1), "PK", "1st", "_a_", "a b", "a-b", "东", "a[]", "a\\"];
  const enums = names.map((name, at) => ({ id: at + 1, name: `${name}e`, values: [] }));
  const tables = names.map((name, at) => ({
    id: at + 1,
    name,
    columns: [
      { id: 1, name, type: "enum", enum: `${name}e`, array: true },
      { id: 2, name: "n", type: "numeric", precision: 2, scale: -1 },
      { id: 3, name: "d", type: "double_precision", array: true },
    ],
    constraints: [
      { id: 1, name: `key_${at}`, type: "unique", columns: ["n"] },
      {
        ...{ id: 2, name, type: "foreign_key", columns: ["n"], references: { table: names[0], columns: ["n"] } },
        ...{ on_delete: "cascade", on_update: "cascade" },
      },
    ],
  }));
  const file = write("names.json", JSON.stringify({ "engine-version": "v16.0", enums, tables }));
  const shown = await labels("names", bflooSpec("diagram", file));
  for (const name of names) {
    assert.ok(shown.filter((text) => text === name).length >= 3, `${name} in ${shown.join("\n")}`);
    assert.ok(shown.includes(`${name}e[]`), name);
  }
  assert.ok(shown.includes("numeric(2,-1)") && shown.includes("double_precision[]"));
});
