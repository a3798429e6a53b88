schema:
  name: Shop
  description: Customers, products and orders of a small online shop

snapshot:
  label: v1.2.0
  engine-version: v15.0
  description: Take orders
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

    - id: 3
      name: orders
      columns:
        - id: 1
          name: id
          type: serial
          constraints:
            nullable: false
        - id: 2
          name: customer_id
          type: integer
          description: Null once the customer has closed the account
          default: null
        - id: 3
          name: placed_at
          type: timestamp
          default: current_timestamp
          constraints:
            nullable: false
      constraints:
        - id: 1
          name: orders_pkey
          type: primary_key
          columns: [id]
        - id: 2
          name: orders_customer_fkey
          type: foreign_key
          columns: [customer_id]
          references:
            table: customers
            columns: [id]
          on_delete: set_null
          on_update: cascade

    - id: 4
      name: order_lines
      description: How many of one product an order holds
      columns:
        - id: 1
          name: order_id
          type: integer
          constraints:
            nullable: false
        - id: 2
          name: sku
          type: text
          constraints:
            nullable: false
        - id: 3
          name: quantity
          type: integer
          default: 1
          constraints:
            nullable: false
            min_value: { name: order_lines_quantity_floor, value: 1 }
            max_value: { name: order_lines_quantity_cap, value: 99 }
      constraints:
        - id: 1
          name: order_lines_pkey
          type: primary_key
          columns: [order_id, sku]
        - id: 2
          name: order_lines_order_fkey
          type: foreign_key
          columns: [order_id]
          references:
            table: orders
            columns: [id]
          on_delete: cascade
          on_update: cascade
        - id: 3
          name: order_lines_product_fkey
          type: foreign_key
          columns: [sku]
          references:
            table: products
            columns: [sku]
          on_delete: restrict
          on_update: cascade
