schema-id: 5d2e8c71-94ab-4f06-b3d8-7a1c60e9f245
snapshots:
  1a6f3d98-c27e-4b50-9e41-d85b07a3c6f2:
    label: v1.0.0
    parent-id: null
    status: done
    database-version: v15.0
    created-at: 2026-06-01T10:12:45Z
    file: 2026-06-01_v1.0.0.yml
    content-hash: sha256:a436dc4b7ccf4074e36430e4037ce30ae7c4849619513f8b94d577c12440c69c
    sync-state: synced
    synced-at: 2026-06-01T10:13:20Z
  e4907b2c-63f1-48da-a5c9-2b8e1f74d0a6:
    label: v2.0.0
    parent-id: 1a6f3d98-c27e-4b50-9e41-d85b07a3c6f2
    status: done
    database-version: v16.0
    created-at: 2026-09-14T07:58:02Z
    file: 2026-09-14_v2.0.0.yml
    content-hash: sha256:77c4a78652f8e41be82729f062d3eeb97e97517910b6d2331c9e3ea29df013a5
    sync-state: synced
    synced-at: 2026-09-14T08:30:11Z
  local-8c35f0e6-1d49-4a72-bf83-c96d24e57b10:
    label: v2.1.0
    parent-id: e4907b2c-63f1-48da-a5c9-2b8e1f74d0a6
    status: draft
    database-version: v16.0
    created-at: 2026-11-23T13:44:09Z
    file: current
    content-hash: sha256:d7f9f93d5ca8dd41e04cae5448c26f24ee4faca920e2c032aa177fc38878630d
    sync-state: local-only
    synced-at: null
