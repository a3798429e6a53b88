schema:
  name: Helpdesk
  description: The tickets of a support team, and the replies to them

snapshot:
  label: v2.1.0
  engine-version: v16.0
  description: Keep the replies
  enums:
    - id: 1
      name: ticket_status
      description: Where a ticket stands
      values:
        - { id: 1, name: open }
        - { id: 4, name: on_hold }
        - { id: 2, name: solved }
        - { id: 3, name: spam }

    - id: 2
      name: channel
      values: [{ id: 1, name: e-mail }, { id: 2, name: chat }, { id: 3, name: phone }]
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
        - { id: 1, name: id, type: bigserial, constraints: { nullable: false } }
        - { id: 2, name: requester_id, type: integer, constraints: { nullable: false } }
        - { id: 3, name: subject, type: text, constraints: { nullable: false } }
        - id: 4
          name: status
          type: enum
          enum: ticket_status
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
        - { id: 8, name: tags, type: varchar, length: 40, array: true, default: [] }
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
            - { column: status, test: not_equals, value: solved }
        - { id: 3, name: tickets_tags, method: gin, columns: [tags] }

    - id: 3
      name: replies
      columns:
        - { id: 1, name: id, type: bigint, identity: always, constraints: { nullable: false } }
        - { id: 2, name: ticket_id, type: bigint, constraints: { nullable: false } }
        - { id: 3, name: channel, type: enum, enum: channel, default: e-mail }
        - { id: 4, name: body, type: text, constraints: { nullable: false } }
        - { id: 5, name: words, type: tsvector }
        - id: 6
          name: billed_hours
          type: numeric
          precision: 5
          scale: 2
          default: 0
          constraints:
            min_value: { name: replies_billed_hours_min, value: 0 }
      constraints:
        - { id: 1, name: replies_pkey, type: primary_key, columns: [id] }
        - id: 2
          name: replies_ticket_fkey
          type: foreign_key
          columns: [ticket_id]
          references: { table: tickets, columns: [id] }
          on_delete: cascade
          on_update: no_action
          deferrable: deferred
      indexes:
        - { id: 1, name: replies_ticket, columns: [ticket_id] }
        - { id: 2, name: replies_search, method: gin, columns: [words] }
