# Put POSTGRES_PASSWORD and RELTEST_URL in a file named .env: see docs/operations.md.
name: reltest

x-reltest: &reltest
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["home:/data"]
  depends_on:
    database: { condition: service_healthy }
  environment:
    DATABASE_URL: postgres://reltest@database:5432/reltest
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a long random password}
    RELTEST_URL: ${RELTEST_URL:?give the address that people will use}
    # Safe because the port is published to this machine alone, where the proxy runs.
    RELTEST_TRUSTED_PROXY: "*"
    EMAIL_URL: ${EMAIL_URL:-}
    RELTEST_OIDC_ISSUER: ${RELTEST_OIDC_ISSUER:-}
    RELTEST_OIDC_CLIENT_ID: ${RELTEST_OIDC_CLIENT_ID:-}
    RELTEST_OIDC_CLIENT_SECRET: ${RELTEST_OIDC_CLIENT_SECRET:-}
    RELTEST_OIDC_NAME: ${RELTEST_OIDC_NAME:-}
    RELTEST_OIDC_SCOPES: ${RELTEST_OIDC_SCOPES:-}
    RELTEST_SECOND_FACTOR: ${RELTEST_SECOND_FACTOR:-}
    RELTEST_MAIL_FROM: ${RELTEST_MAIL_FROM:-}
    RELTEST_SIGNING_PKCS12: ${RELTEST_SIGNING_PKCS12:-}
    RELTEST_SIGNING_PASSWORD: ${RELTEST_SIGNING_PASSWORD:-}
    RELTEST_TIMESTAMP_URL: ${RELTEST_TIMESTAMP_URL:-}

services:
  database:
    image: postgres:15-bookworm
    restart: unless-stopped
    shm_size: 256mb
    volumes: ["database:/var/lib/postgresql/data"]
    environment:
      POSTGRES_USER: reltest
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a long random password}
    healthcheck:
      # Over TCP, which stays shut until the first start has created the database.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, reltest]
      interval: 5s
      retries: 12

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
