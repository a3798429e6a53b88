schema-id: 0c6f4a52-81d7-4b39-a5e0-3f92c7d41b68
snapshots:
  7e21b9c4-5a0f-4d63-8c17-e49a02f6d3b5:
    label: v1.0.0
    parent-id: null
    status: done
    database-version: v15.0
    created-at: 2026-03-02T09:40:12Z
    file: 2026-03-02_v1.0.0.yml
    content-hash: sha256:d041556a2696b64fc094fdbddfc7d236f466b0e61b4c613d061ed211f7ff22a8
    sync-state: synced
    synced-at: 2026-03-02T09:41:03Z
  b83d07f1-2c96-47ae-9b54-61c0e8a7f92d:
    label: v1.1.0
    parent-id: 7e21b9c4-5a0f-4d63-8c17-e49a02f6d3b5
    status: done
    database-version: v15.0
    created-at: 2026-04-13T14:05:47Z
    file: 2026-04-13_v1.1.0.yml
    content-hash: sha256:8a78bba9dc192cc2515eb12eee50e10fe9fec3c8652c443edc567ef11bb26afe
    sync-state: synced
    synced-at: 2026-04-13T14:22:30Z
  local-4f9a6e30-d71b-4c28-b6f3-95e2a1c80d47:
    label: v1.2.0
    parent-id: b83d07f1-2c96-47ae-9b54-61c0e8a7f92d
    status: draft
    database-version: v15.0
    created-at: 2026-05-04T08:15:00Z
    file: current
    content-hash: sha256:fb990df1b2dfefb09696a38c88715dc679850542caaf7798345d326463312d2b
    sync-state: local-only
    synced-at: null
