// Runs the program in the manual's page, and compares what it prints and saves.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

const page = fs.readFileSync("npm.md", "utf8");
const blocks = (language) => [...page.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\`$`, "gm"))].map((match) => match[1]);

test("the manual's program compiles, and does what the page shows", () => {
  const [before, after] = blocks("yaml");
  fs.mkdirSync("manual/db-schemas", { recursive: true });
  fs.writeFileSync("manual/db-schemas/shop.yml", before);
  fs.writeFileSync("manual/main.ts", blocks("ts").join("\n"));
  const options = { cwd: "manual", encoding: "utf8" };
  execSync("tsc --strict --module nodenext --types node main.ts", { ...options, stdio: "inherit" });
  assert.equal(execSync("node main.js", options), blocks("text").join(""));
  assert.equal(fs.readFileSync("manual/db-schemas/shop.yml", "utf8"), after);
});
