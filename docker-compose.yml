# MYSQL_ROOT_PASSWORD=... docker compose up            the server, Prometheus and Grafana
# ... docker compose --profile replica up              and a replica
#
# The password is written into the replica's SQL, so it must hold no quote or backslash.
name: infimum

x-server: &server
  build: .
  restart: unless-stopped
  stop_grace_period: 1m
  environment:
    MYSQL_ROOT_PASSWORD: ${MYSQL_ROOT_PASSWORD:?Choose a password for root}

services:
  infimum:
    <<: *server
    ports:
      - 127.0.0.1:3306:3306
      - 127.0.0.1:9104:9104
    volumes:
      - data:/var/lib/infimum

  replica:
    <<: *server
    profiles: [replica]
    command: [--server-id=2, --init-file=/etc/infimum/replica.sql, --read-only]
    depends_on:
      infimum:
        condition: service_healthy
    configs:
      - source: replica
        target: /etc/infimum/replica.sql
    ports:
      - 127.0.0.1:3307:3306
      - 127.0.0.1:9105:9104
    volumes:
      - replica-data:/var/lib/infimum

  prometheus:
    image: prom/prometheus:v2.53.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./deploy/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/alerts.yml:/etc/prometheus/alerts.yml:ro
      - prometheus-data:/prometheus

  grafana:
    image: grafana/grafana:11.1.0
    restart: unless-stopped
    environment:
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/provisioning/dashboards/infimum.json
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - ./deploy/grafana/datasources:/etc/grafana/provisioning/datasources:ro
      - ./deploy/grafana/dashboards:/etc/grafana/provisioning/dashboards:ro

configs:
  replica:
    content: |
      STOP REPLICA;
      CHANGE REPLICATION SOURCE TO SOURCE_HOST = 'infimum', SOURCE_USER = 'root',
        SOURCE_PASSWORD = '${MYSQL_ROOT_PASSWORD}', SOURCE_SSL = 1, SOURCE_AUTO_POSITION = 1;
      START REPLICA;

volumes:
  data:
  replica-data:
  prometheus-data:
