schemas:
  shop:
    key: ${SHOP_BFLOO_KEY}
    engine: PostgreSQL
    envs:
      local:
        host: localhost
        port: 5432
        db-name: shop
        user: shop
        password: ${SHOP_DB_PASSWORD}
        ssl-mode: disable
      production:
        env-file: .env.production
        host: db.shop.example
        port: 6432
        db-name: shop
        user: migrations
        password: ${SHOP_DB_PASSWORD}
        ssl-mode: verify-full
        connect-timeout: 10
