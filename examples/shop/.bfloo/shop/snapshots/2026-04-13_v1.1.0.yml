description: List the products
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

  - id: 2
    name: products
    description: What the shop sells
    columns:
      - id: 1
        name: sku
        type: text
        constraints:
          nullable: false
          min_length: { name: products_sku_shortest, value: 4 }
          max_length: { name: products_sku_longest, value: 20 }
      - id: 2
        name: title
        type: text
        constraints:
          nullable: false
      - id: 3
        name: price_cents
        type: integer
        description: Including tax
        constraints:
          nullable: false
          min_value: { name: products_price_floor, value: 0 }
    constraints:
      - id: 1
        name: products_pkey
        type: primary_key
        columns: [sku]
