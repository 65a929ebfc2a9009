name: nearish

services:
  nearish:
    image: nearish:0.1.0
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    tmpfs: [/tmp]
    volumes: ["state:/var/lib/nearish"]
    build: {context: .., dockerfile: deploy/Dockerfile}
    entrypoint: [sh, -c, 'nearish-first-key /var/lib/nearish && exec nearish "$$@"', nearish]
    command: [serve, --tls-cert, /run/secrets/tls.crt, --tls-key, /run/secrets/tls.key]
    environment:
      # A quarter of the memory.
      NEARISH_MAX_REQUEST_MIB: "1024"
    mem_limit: 4g
    ulimits: {nofile: 65536, core: 0}
    secrets: [tls.crt, tls.key]
    # Leave out the address to serve other machines.
    ports: ["127.0.0.1:7878:7878"]
    restart: unless-stopped
    stop_grace_period: 60s
    healthcheck:
      test: >-
        printf 'GET /readyz HTTP/1.0\r\n\r\n' | openssl s_client -quiet -connect 127.0.0.1:7878 | grep -q '^HTTP.* 200 '
      interval: 10s
      timeout: 5s
      start_period: 5m

secrets:
  tls.crt: {file: tls/tls.crt}
  tls.key: {file: tls/tls.key}

volumes:
  state:
