# Three nodes on three NATS servers. It needs the certificates in ../tls: see docs/deploying.md.
name: nearish-cluster

x-confined: &confined
  user: "65532:65532"
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  stop_grace_period: 60s

x-nats: &nats
  <<: *confined
  image: nats:2.15.1-alpine
  command: [--config, /etc/nats/nats.conf]
  configs: [{source: nats.conf, target: /etc/nats/nats.conf}]
  secrets:
    - {source: nats.crt, target: /etc/nats/tls/tls.crt}
    - {source: nats.key, target: /etc/nats/tls/tls.key}
  depends_on:
    volumes: {condition: service_completed_successfully}
  healthcheck:
    test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8222/healthz"]
    interval: 5s
    start_period: 1m

x-settings: &settings
  NEARISH_CLUSTER: tls://nats-0.nats:4222,tls://nats-1.nats:4222,tls://nats-2.nats:4222
  NEARISH_NODES: "3"
  NEARISH_NATS_TLS_CA: /run/secrets/nats.crt
  NEARISH_NATS_TLS_CERT: /run/secrets/nats.crt
  NEARISH_NATS_TLS_KEY: /run/secrets/nats.key
  # A quarter of the memory.
  NEARISH_MAX_REQUEST_MIB: "1024"

x-node: &node
  <<: *confined
  image: nearish:0.1.0
  tmpfs: [/tmp]
  entrypoint: [sh, -c, 'nearish-first-key /var/lib/nearish && exec nearish "$$@"', nearish]
  command: [serve, --tls-cert, /run/secrets/tls.crt, --tls-key, /run/secrets/tls.key]
  mem_limit: 4g
  ulimits: {nofile: 65536, core: 0}
  secrets: [tls.crt, tls.key, nats.crt, nats.key]
  # It makes the first key.
  depends_on:
    node-0: {condition: service_healthy}
  healthcheck:
    test: >-
      printf 'GET /readyz HTTP/1.0\r\n\r\n' | openssl s_client -quiet -connect 127.0.0.1:7878 | grep -q '^HTTP.* 200 '
    interval: 10s
    timeout: 5s
    start_period: 5m

services:
  # New volumes belong to root.
  volumes:
    image: nats:2.15.1-alpine
    entrypoint: [chown, "65532:65532", /0, /1, /2]
    network_mode: none
    volumes: ["nats-0:/0", "nats-1:/1", "nats-2:/2"]
  nats-0:
    <<: *nats
    environment: {SERVER_NAME: nats-0}
    networks: {default: {aliases: [nats-0.nats]}}
    volumes: ["nats-0:/var/lib/nats"]
  nats-1:
    <<: *nats
    environment: {SERVER_NAME: nats-1}
    networks: {default: {aliases: [nats-1.nats]}}
    volumes: ["nats-1:/var/lib/nats"]
  nats-2:
    <<: *nats
    environment: {SERVER_NAME: nats-2}
    networks: {default: {aliases: [nats-2.nats]}}
    volumes: ["nats-2:/var/lib/nats"]
  node-0:
    <<: *node
    build: {context: ../.., dockerfile: deploy/Dockerfile}
    environment: {<<: *settings, NEARISH_NODE: "0"}
    volumes: ["node-0:/var/lib/nearish"]
    ports: ["127.0.0.1:7878:7878"]
    depends_on:
      nats-0: {condition: service_healthy}
      nats-1: {condition: service_healthy}
      nats-2: {condition: service_healthy}
  node-1:
    <<: *node
    environment: {<<: *settings, NEARISH_NODE: "1"}
    volumes: ["node-1:/var/lib/nearish"]
    ports: ["127.0.0.1:7879:7878"]
  node-2:
    <<: *node
    environment: {<<: *settings, NEARISH_NODE: "2"}
    volumes: ["node-2:/var/lib/nearish"]
    ports: ["127.0.0.1:7880:7878"]

configs:
  nats.conf: {file: nats.conf}

secrets:
  tls.crt: {file: ../tls/tls.crt}
  tls.key: {file: ../tls/tls.key}
  nats.crt: {file: ../tls/nats.crt}
  nats.key: {file: ../tls/nats.key}

volumes: {nats-0: {}, nats-1: {}, nats-2: {}, node-0: {}, node-1: {}, node-2: {}}
