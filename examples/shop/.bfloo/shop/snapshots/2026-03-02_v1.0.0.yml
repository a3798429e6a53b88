description: Open accounts
tables:
  - id: 1
    name: customers
    description: People who have an account
    columns:
      - id: 1
        name: id
        type: serial
        constraints:
          nullable: false
      - id: 2
        name: email
        type: text
        constraints:
          nullable: false
          max_length: { name: customers_email_length, value: 254 }
      - id: 3
        name: wants_newsletter
        type: boolean
        default: false
        constraints:
          nullable: false
      - id: 4
        name: joined_on
        type: date
        default: current_date
    constraints:
      - id: 1
        name: customers_pkey
        type: primary_key
        columns: [id]
      - id: 2
        name: customers_email_key
        type: unique
        columns: [email]
