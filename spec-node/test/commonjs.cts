/* eslint-disable @typescript-eslint/no-require-imports -- This file tests `require`. */
import assert = require("node:assert/strict");
import spec = require("bfloo-spec");

const stored: spec.Stored = spec.postgresql.v15_0.stored().parse("tables: []");
assert.deepEqual(stored, { tables: [] });
assert.equal(spec.openProject("shop").schemas[0]?.name, "shop");
