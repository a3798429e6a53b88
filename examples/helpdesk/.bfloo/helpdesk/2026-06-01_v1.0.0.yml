description: Take tickets by e-mail
tables:
  - id: 1
    name: users
    description: Customers and agents
    columns:
      - { id: 1, name: id, type: serial, constraints: { nullable: false } }
      - id: 2
        name: email
        type: text
        constraints:
          nullable: false
          max_length: { name: users_email_length, value: 254 }
      - { id: 3, name: is_agent, type: boolean, default: false, constraints: { nullable: false } }
    constraints:
      - { id: 1, name: users_pkey, type: primary_key, columns: [id] }
      - { id: 2, name: users_email_key, type: unique, columns: [email] }

  - id: 2
    name: tickets
    columns:
      - { id: 1, name: id, type: serial, constraints: { nullable: false } }
      - { id: 2, name: requester_id, type: integer, constraints: { nullable: false } }
      - { id: 3, name: subject, type: text, constraints: { nullable: false } }
      - { id: 4, name: status, type: text, default: open, constraints: { nullable: false } }
      - { id: 5, name: opened_at, type: timestamp, default: current_timestamp }
    constraints:
      - { id: 1, name: tickets_pkey, type: primary_key, columns: [id] }
      - id: 2
        name: tickets_requester_fkey
        type: foreign_key
        columns: [requester_id]
        references: { table: users, columns: [id] }
        on_delete: restrict
        on_update: cascade
