// Projects: their files, their history, and new ones.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import { dialects, diff, fixFile, manifest, openProject, postgresql, storedFileName, validateProject } from "bfloo-spec";

import { codes, failsWith, replaceIn, test, withFolder } from "./support.mjs";

const { stored, working } = postgresql.v15_0;

test("a project is found from inside, and lists its files and its history", () => {
  const project = openProject("shop/db-schemas");
  const [shop] = project.schemas;
  const inside = (...parts) => path.join(fs.realpathSync("shop"), ...parts);
  assert.deepEqual([project.root, project.dialect, project.configPath], [inside(), "cli", inside("bfloo.yml")]);
  assert.deepEqual(project.files.map(({ kind }) => kind), ["config", "manifest", "stored", "stored", "working"]);
  assert.deepEqual([project.schema("shop"), project.schema("other")], [shop, undefined]);
  assert.deepEqual([shop.workingPath, shop.manifestPath], [inside("db-schemas/shop.yml"), inside(".bfloo/shop/manifest.yml")]);
  assert.deepEqual(shop.snapshots.map(({ label }) => label), ["v1.0.0", "v1.1.0", "v1.2.0"]);
  assert.deepEqual([project.validate(), shop.isEdited()], [validateProject("shop"), false]);
  assert.deepEqual(Object.keys(project.readConfig().schemas), ["shop"]);

  const parent = shop.parent(shop.current);
  assert.deepEqual([parent.path, parent.isDraft, shop.current.parentId], [shop.stored[1], false, parent.id]);
  assert.equal(stored().hashOf(parent.read()), shop.readManifest().snapshots[parent.id]["content-hash"]);
  assert.deepEqual(shop.current.read(), shop.readWorking());
  withFolder(null, (folder) => assert.throws(() => openProject(folder), failsWith("no-project")));
});

test("each file is read in the version that its manifest gives it", () => {
  const [helpdesk] = openProject("helpdesk").schemas;
  const entries = helpdesk.readManifest().snapshots;
  assert.deepEqual(helpdesk.snapshots.map((snapshot) => snapshot.schema().version), ["v15.0", "v16.0", "v16.0"]);
  for (const snapshot of helpdesk.snapshots.filter(({ isDraft }) => !isDraft)) {
    assert.equal(snapshot.schema().hashOf(snapshot.read()), entries[snapshot.id]["content-hash"]);
  }
  assert.equal(helpdesk.workingSchema(), postgresql.v16_0.working());
  assert.throws(() => helpdesk.snapshots[0].read(postgresql.v16_0.stored()), failsWith("wrong-version"));
  assert.deepEqual(diff(helpdesk.parent(helpdesk.current).read(), helpdesk.readWorking()).changes, helpdesk.diff().changes);
});

test("a file that was read from a project is not saved over someone else's edit", () => {
  withFolder("shop", (root) => {
    const [shop] = openProject(root).schemas;
    const file = shop.readWorking();
    file.snapshot.description = "Ours";
    shop.workingSchema().save(shop.workingPath, file);
    assert.equal(shop.isEdited(), true);
    replaceIn(shop.workingPath, "Ours", "Theirs");
    assert.throws(() => working().save(shop.workingPath, file), failsWith("unwritable-file"));
  });
});

test("a migration follows the history, and refuses one that cannot be trusted", () => {
  withFolder("shop", (root) => {
    const [shop] = openProject(root).schemas;
    const [first, second] = shop.snapshots;
    assert.match(shop.diff({ from: first }).sql(), /-- Step from `v1.0.0` to `v1.1.0`/);
    assert.deepEqual(shop.diff({ to: "v1.1.0" }).changes, diff(first.read(), second.read()).changes);
    assert.deepEqual(shop.diff({ from: null }).changes, diff(null, shop.readWorking()).changes);
    assert.deepEqual(shop.diff({ to: first }).changes, diff(null, first.read()).changes);
    assert.match(shop.diff({ online: true, lockTimeout: 250 }).sql(), /'250ms'/);
    assert.throws(() => shop.diff({ from: shop.current, to: first }).sql(), failsWith("data-loss"));
    assert.throws(() => diff(first, second), /must be a text or a file's value, but is a value of type ProjectSnapshot/);
    assert.throws(() => shop.diff({ from: "v9" }), /not in the history of "shop", whose labels are "v1.0.0"/);

    replaceIn(second.path, "description: ", "description: Not ");
    assert.throws(() => shop.diff({ from: first }), failsWith("hash-mismatch"));
    assert.throws(second.sql, failsWith("hash-mismatch"));
    replaceIn(shop.manifestPath, "parent-id: null", "parent: null");
    assert.throws(openProject(root).schemas[0].diff, failsWith("unknown-key"));
  });
});

test("SQL is for the target schema of an environment", () => {
  withFolder("shop", (root) => {
    const project = openProject(root);
    const [shop] = project.schemas;
    const config = project.readConfig();
    const { envs } = config.schemas.shop;
    envs.tenant = { ...envs.local, "target-schema": "tenant" };
    postgresql.config().save(project.configPath, config);
    assert.deepEqual(codes(shop.sqlOptions().warning), ["unknown-target-schema"]);
    assert.deepEqual(shop.sqlOptions("tenant"), { targetSchema: "tenant", warning: undefined });
    for (const options of [{ env: "tenant" }, { targetSchema: "tenant" }]) {
      for (const sql of [shop.sql(options), shop.snapshots[0].sql(options), shop.diff(options).sql()]) {
        assert.match(sql, /^SET search_path = "tenant";$/m);
      }
    }
    assert.doesNotMatch(shop.sql({ env: "local" }), /search_path/);
    assert.throws(() => shop.diff({ env: "tenent" }), /did you mean `tenant`/);
  });
});

test("a project is read by its structure on request, and a stored file is never fixed", () => {
  withFolder("shop", (root) => {
    const [strict, lenient] = [false, true].map((structureOnly) => openProject(root, { structureOnly }));
    replaceIn(strict.schemas[0].workingPath, "name: wants_newsletter", "name: xmin");
    assert.throws(strict.schemas[0].readWorking, failsWith("system-column"));
    const [shop] = lenient.schemas;
    assert.deepEqual(shop.readWorking(working()), shop.readWorking());
    assert.deepEqual([shop.isEdited(), shop.workingSchema()], [true, working().structureOnly()]);
    assert.match(`${lenient.validate()}`, /^error\[system-column\][^]*shop\.yml/);

    replaceIn(shop.stored[0], "tables:", "tabels:");
    assert.deepEqual(fixFile(shop.stored[0]).fixed, []);
  });
});

test("a new project is made of a dialect's paths and new entries", () => {
  for (const [name, { configPath, workingPath, manifestPath, storedPath }] of Object.entries(dialects)) {
    withFolder(null, (root) => {
      const ids = [1, 2].map((last) => `local-00000000-0000-4000-8000-00000000000${last}`);
      const file = { schema: { name: "App" }, snapshot: { label: "v2", "engine-version": "v15.0", tables: [] } };
      const first = stored().newEntry({ tables: [] }, { label: "v1", createdAt: new Date("2026-05-04T23:30:00-05:00") });
      const snapshots = { [ids[0]]: first, [ids[1]]: working().newEntry(file, { label: "v2", parentId: ids[0] }) };
      assert.deepEqual([first.file, storedFileName(first["created-at"], "v1")], Array(2).fill("2026-05-05_v1.yml"));

      postgresql.config().save(configPath(root), { schemas: { app: { key: "${KEY}", engine: "PostgreSQL", dir: "defs" } } });
      const [bare] = openProject(root).schemas;
      assert.deepEqual([bare.working, bare.manifest, bare.current], [null, null, undefined]);
      assert.deepEqual([bare.workingPath, bare.manifestPath], [workingPath(root, "app", "defs"), manifestPath(root, "app")]);
      assert.throws(bare.readWorking, failsWith("unreadable-file"));

      stored().save(storedPath(root, "app", first.file), { tables: [] });
      working().save(bare.workingPath, file);
      manifest().save(bare.manifestPath, { "schema-id": ids[0].slice("local-".length), snapshots });
      assert.deepEqual([openProject(root).dialect, `${validateProject(root)}`], [name, ""]);
      assert.throws(() => storedPath(root, "app", "../a.yml"), failsWith("forbidden-value"));
    });
  }
});
