# Three silos, PostgreSQL, Redis and the dashboard on one machine. From this folder:
#   grid certs
#   printf 'GRID_PASSWORD=%s\nGRID_USER=%s\n' "$(openssl rand -hex 16)" "$(id -u)" > .env
#   docker compose up --build
#   grid run demo --cluster 127.0.0.1:30001,127.0.0.1:30002,127.0.0.1:30003 --certificate certs/client.pem
name: yield-grid

x-silo: &silo
  # Each silo gets a tag of its own on the same layers. Builds of one tag at once can fail.
  build: { context: .., dockerfile: deploy/Dockerfile }
  # The owner of the certificate, which nobody else may read
  user: "${GRID_USER:?Set GRID_USER in .env}"
  # A silo that the others declared dead exits, and must come back.
  restart: unless-stopped
  stop_grace_period: 40s
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }
  volumes:
    - ./certs/silo.pem:/certs/silo.pem:ro
  environment:
    GRID_STORE: postgres://grid:${GRID_PASSWORD:?Set GRID_PASSWORD in .env}@postgres/grid
    GRID_MEMBERSHIP: redis://:${GRID_PASSWORD}@redis
    GRID_CERTIFICATE: /certs/silo.pem
    OTEL_EXPORTER_OTLP_ENDPOINT: http://dashboard:18889

services:
  # Orleans accepts a forwarded gateway only on loopback and under its own port number, so each silo has its own.
  silo1:
    <<: *silo
    command: [silo, --gateway-port, "30001", --address, 172.28.0.11]
    networks: { default: { ipv4_address: 172.28.0.11 } }
    ports: ["127.0.0.1:30001:30001"]
  silo2:
    <<: *silo
    command: [silo, --gateway-port, "30002", --address, 172.28.0.12]
    networks: { default: { ipv4_address: 172.28.0.12 } }
    ports: ["127.0.0.1:30002:30002"]
  silo3:
    <<: *silo
    command: [silo, --gateway-port, "30003", --address, 172.28.0.13]
    networks: { default: { ipv4_address: 172.28.0.13 } }
    ports: ["127.0.0.1:30003:30003"]

  postgres:
    image: postgres:17
    command: [postgres, -c, max_connections=500] # a silo takes up to four
    restart: unless-stopped
    environment:
      POSTGRES_USER: grid
      POSTGRES_PASSWORD: ${GRID_PASSWORD}
    volumes:
      - results:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, grid]
      interval: 2s
      retries: 30

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, "", --requirepass, "${GRID_PASSWORD}"]
    environment:
      REDISCLI_AUTH: ${GRID_PASSWORD}
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
      retries: 30

  # `docker compose logs dashboard` has the address with its login token.
  dashboard:
    image: mcr.microsoft.com/dotnet/aspire-dashboard:13
    restart: unless-stopped
    ports:
      - 127.0.0.1:18888:18888

networks:
  default:
    ipam:
      config:
        - { subnet: 172.28.0.0/24, ip_range: 172.28.0.128/25 }

volumes:
  results:
