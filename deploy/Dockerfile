# From the top of the repository: docker build -f deploy/Dockerfile -t vtr .
ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /source
COPY .npmrc package.json package-lock.json ./
COPY scripts/install-dependencies scripts/
RUN scripts/install-dependencies package
COPY . .
# ccache tells locales apart, so a cache that is mounted from the host needs the host's.
ARG LANG
RUN scripts/package

FROM ${BASE}
COPY --from=build /source/build/vtr_*.deb /tmp/
# The package brings PostgreSQL for `vtr demo` and `vtr up`. Neither needs Debian's own cluster,
# nor the private key that comes with it.
RUN useradd --uid 10001 --user-group --home-dir /var/lib/vtr --shell /usr/sbin/nologin vtr \
 && install -d -o vtr -g vtr /var/lib/vtr \
 && export DEBIAN_FRONTEND=noninteractive \
 && apt-get update -qq \
 && apt-get install -y -qq --no-install-recommends postgresql-common >/dev/null \
 && echo 'create_main_cluster = false' >>/etc/postgresql-common/createcluster.conf \
 && apt-get install -y -qq --no-install-recommends /tmp/vtr_*.deb >/dev/null \
 && apt-get clean \
 && rm -r /tmp/vtr_*.deb /var/lib/apt/lists/* /etc/ssl/private/ssl-cert-snakeoil.key

USER 10001:10001
WORKDIR /var/lib/vtr
ENV HOST=0.0.0.0 DATA_DIR=/var/lib/vtr
EXPOSE 3000 50051
ENTRYPOINT ["vtr"]
CMD ["up"]
