schemas:
  helpdesk:
    dir: db-schemas
    key: ${HELPDESK_BFLOO_KEY}
    engine: PostgreSQL
    envs:
      local:
        host: localhost
        port: 5432
        dbname: helpdesk
        user: helpdesk
        password: ${HELPDESK_DB_PASSWORD}
