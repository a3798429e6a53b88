/* eslint-disable @typescript-eslint/no-require-imports -- This file tests `require`. */
import assert = require("node:assert/strict");
import path = require("node:path");
import spec = require("bfloo-spec");

const stored: spec.Stored = spec.postgresql.v15_0.stored().parse("tables: []");
assert.deepEqual(stored, { tables: [] });

// The addon itself is no part of the package's interface.
const addon = require(path.join(require.resolve("bfloo-spec"), "../../native/binding.js"));
assert.throws(addon.panicForTest, /a test asked for this panic/);
assert.equal(spec.postgresql.v15_0.tables().validate("[]").valid, true);
