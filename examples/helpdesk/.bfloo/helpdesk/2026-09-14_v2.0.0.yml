engine-version: v16.0
description: Assign tickets to agents
enums:
  - id: 1
    name: status
    description: Where a ticket stands
    values:
      - { id: 1, name: open }
      - { id: 2, name: done }
      - { id: 3, name: spam }
tables:
  - id: 1
    name: users
    description: Customers and agents
    columns:
      - { id: 1, name: id, type: serial, constraints: { nullable: false } }
      - { id: 2, name: email, type: varchar, length: 254, constraints: { nullable: false } }
      - { id: 3, name: is_agent, type: boolean, default: false, constraints: { nullable: false } }
      - { id: 4, name: settings, type: jsonb, default: "{}", constraints: { nullable: false } }
      - { id: 5, name: last_address, type: inet }
    constraints:
      - { id: 1, name: users_pkey, type: primary_key, columns: [id] }
      - { id: 2, name: users_email_key, type: unique, columns: [email] }

  - id: 2
    name: tickets
    columns:
      - { id: 1, name: id, type: serial, constraints: { nullable: false } }
      - { id: 2, name: requester_id, type: integer, constraints: { nullable: false } }
      - { id: 3, name: subject, type: text, constraints: { nullable: false } }
      - id: 4
        name: status
        type: enum
        enum: status
        default: open
        constraints:
          nullable: false
      - { id: 5, name: opened_at, type: timestamptz, default: current_timestamp }
      - id: 6
        name: token
        type: uuid
        description: The secret part of the link that a customer gets
        default: random_uuid
        constraints:
          nullable: false
      - { id: 7, name: assignee_id, type: integer }
      - { id: 8, name: tags, type: varchar, length: 20, array: true, default: [] }
      - { id: 9, name: reply_within, type: interval, default: 1 day }
    constraints:
      - { id: 1, name: tickets_pkey, type: primary_key, columns: [id] }
      - id: 2
        name: tickets_requester_fkey
        type: foreign_key
        columns: [requester_id]
        references: { table: users, columns: [id] }
        on_delete: restrict
        on_update: cascade
      - id: 3
        name: tickets_assignee_fkey
        type: foreign_key
        columns: [assignee_id]
        references: { table: users, columns: [id] }
        on_delete: set_null
        on_update: cascade
    indexes:
      - { id: 1, name: tickets_token, unique: true, columns: [token] }
      - id: 2
        name: tickets_queue
        description: What each agent has to do, the latest first
        columns: [assignee_id, { name: opened_at, order: desc }]
        where:
          - { column: status, test: not_equals, value: done }
