# PostgreSQL, two nodes and nginx. docs/deploying.md says what to put in .env.

x-node: &node
  build: .
  environment:
    CABINE_DATABASE: postgresql+psycopg://cabine@database/cabine
    PGPASSWORD: ${CABINE_DATABASE_PASSWORD:?choose one, and put it in .env}
    CABINE_PASSPHRASE: ${CABINE_PASSPHRASE:?choose the instructor's passphrase, and put it in .env}
    CABINE_HOSTS: ${CABINE_HOSTS:-} node-1 node-2
    CABINE_OPEN_LESSONS: ${CABINE_OPEN_LESSONS:-false}
    FORWARDED_ALLOW_IPS: "*" # the nodes publish no port, so only nginx reaches them
  depends_on:
    database:
      condition: service_healthy
  restart: unless-stopped
  stop_grace_period: 60s

services:
  database:
    image: postgres:15
    environment:
      POSTGRES_USER: cabine
      POSTGRES_PASSWORD: ${CABINE_DATABASE_PASSWORD:?choose one, and put it in .env}
    volumes:
      - shifts:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "cabine"]
      interval: 5s
      start_period: 30s
    restart: unless-stopped

  node-1: *node
  node-2: *node

  nginx:
    image: nginxinc/nginx-unprivileged:stable-alpine
    command: ["nginx", "-p", "/tmp", "-c", "/etc/nginx/cabine.conf"]
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/cabine.conf:ro
    ports:
      - "${CABINE_PORT:-8000}:8080"
    # nginx looks its nodes up once, so it starts again when they are replaced.
    depends_on:
      node-1: { condition: service_healthy, restart: true }
      node-2: { condition: service_healthy, restart: true }
    healthcheck:
      test: ["CMD", "wget", "--quiet", "--output-document", "/dev/null", "http://127.0.0.1:8080/healthz"]
      interval: 5s
    restart: unless-stopped

volumes:
  shifts:
