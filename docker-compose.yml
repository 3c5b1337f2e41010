# Put the two passwords, RELTEST_URL and any other setting in a file named .env: see docs/operations.md.
name: reltest

x-reltest: &reltest
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes:
    - home:/data
    # For files that a setting names, such as a PKCS#12 file.
    - ./private:/private:ro
  depends_on:
    database: { condition: service_healthy }
    database-setup: { condition: service_completed_successfully }
  env_file: .env
  # These prevail over .env.
  environment:
    RELTEST_HOME: /data
    DATABASE_URL: postgres://reltest_app@database:5432/reltest
    # The .env of version 1.0.0 has only the one password.
    PGPASSWORD: &password ${DATABASE_PASSWORD:-${POSTGRES_PASSWORD:?choose a long random password}}
    POSTGRES_PASSWORD: "" # The superuser's, which reltest must not know.
    RELTEST_URL: ${RELTEST_URL:?give the address that people will use}
    # Any address is safe while the port is published to this machine alone, where the proxy runs.
    RELTEST_TRUSTED_PROXY: ${RELTEST_TRUSTED_PROXY:-*}

services:
  database:
    image: &postgres postgres:15-bookworm
    restart: unless-stopped
    shm_size: 256mb
    volumes: ["database:/var/lib/postgresql/data"]
    environment:
      POSTGRES_USER: reltest
      POSTGRES_PASSWORD: &superuser-password ${POSTGRES_PASSWORD:?choose a long random password}
    healthcheck:
      # Over TCP, which stays shut until the first start has created the database.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, reltest]
      interval: 5s
      retries: 12

  # A service, since the image's own start-up scripts would not run on a volume that holds data.
  database-setup:
    image: *postgres
    entrypoint: [psql, --quiet, --no-psqlrc, --file, /setup.sql]
    volumes: ["./docker-database.sql:/setup.sql:ro"]
    tmpfs: [/var/lib/postgresql/data] # Or each run would leave an empty volume behind.
    depends_on:
      database: { condition: service_healthy }
    environment:
      PGHOST: database
      PGDATABASE: reltest
      PGUSER: reltest
      PGPASSWORD: *superuser-password
      DATABASE_PASSWORD: *password

  web:
    <<: *reltest
    command: [serve, --host, 0.0.0.0, --port, "8000", --no-worker]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -m, reltest_site.serving.probe, "8000"]
      interval: 15s
      timeout: 15s
      start_period: 120s

  worker:
    <<: *reltest
    command: [worker]
    healthcheck:
      test: [CMD, reltest, worker, --check]
      interval: 60s
      timeout: 30s
      start_period: 120s

volumes:
  database:
  home:
