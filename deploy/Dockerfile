# From the root of the repository: docker build --file deploy/Dockerfile --tag nearish:0.1.0 .
FROM rust:1.95-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked --package nearish && strip target/release/nearish

FROM debian:bookworm-slim
# The roots are for the command line as a client, and openssl is for a health check.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates openssl \
    && rm -rf /var/lib/apt/lists/* \
    && install --directory --owner 65532 --group 65532 --mode 0700 /var/lib/nearish
COPY --from=build /source/target/release/nearish /source/deploy/nearish-first-key /usr/local/bin/
COPY LICENSE-APACHE LICENSE-MIT /usr/share/doc/nearish/

USER 65532:65532
ENV NEARISH_DATA=/var/lib/nearish/data NEARISH_LISTEN=0.0.0.0:7878 NEARISH_LOG_FORMAT=json
VOLUME /var/lib/nearish
EXPOSE 7878
ENTRYPOINT ["nearish"]
CMD ["serve"]
