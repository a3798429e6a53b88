// Generated from schemas-src. Do not edit.

import { accessor } from "./schema.js";

/** Returns the schema of a manifest, which is the history of one database schema. */
export const manifest = accessor<import("../types/manifest.js").Manifest>(
  "manifest.json",
);

/** The schemas for PostgreSQL. */
export const postgresql = {
  /** Returns the schema of a project's configuration. */
  config: accessor<import("../types/config/postgresql.js").Config>(
    "config/postgresql.json",
  ),
  v15_0: {
    /** Returns the schema of a bare list of tables. */
    tables: accessor<import("../types/postgresql/v15.0/tables.js").Tables>(
      "postgresql/v15.0/tables.json",
    ),
    /** Returns the schema of a past snapshot. */
    stored: accessor<import("../types/postgresql/v15.0/snapshot/stored.js").Stored>(
      "postgresql/v15.0/snapshot/stored.json",
    ),
    /** Returns the schema of the current snapshot. */
    working: accessor<import("../types/postgresql/v15.0/snapshot/working.js").Working>(
      "postgresql/v15.0/snapshot/working.json",
    ),
  },
  v16_0: {
    /** Returns the schema of a bare list of tables. */
    tables: accessor<import("../types/postgresql/v16.0/tables.js").Tables>(
      "postgresql/v16.0/tables.json",
    ),
    /** Returns the schema of a past snapshot. */
    stored: accessor<import("../types/postgresql/v16.0/snapshot/stored.js").Stored>(
      "postgresql/v16.0/snapshot/stored.json",
    ),
    /** Returns the schema of the current snapshot. */
    working: accessor<import("../types/postgresql/v16.0/snapshot/working.js").Working>(
      "postgresql/v16.0/snapshot/working.json",
    ),
  },
} as const;
