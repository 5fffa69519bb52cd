# ACL2 on SBCL, the community books, and rp-bridge with its books certified.
# GCL is no use here: it needs a system call that the default seccomp profile blocks.

ARG ACL2_VERSION=8.7
ARG BASE_IMAGE=with-acl2-${ACL2_VERSION}

# The Debian release that packages each version. run.sh reads these lines too.
FROM debian:bookworm-slim AS with-acl2-8.5
FROM debian:trixie-slim AS with-acl2-8.6
FROM debian:sid-slim AS with-acl2-8.7

FROM ${BASE_IMAGE} AS acl2
ARG ACL2_VERSION
COPY scripts/build-acl2-sbcl.sh /opt/
# The package acl2-books adds only GCL's object files.
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        acl2-books-certs acl2-books-source "acl2-source=${ACL2_VERSION}*" python3 sbcl \
    && rm -rf /var/lib/apt/lists/* /usr/lib/acl2-*/saved_acl2 /usr/bin/acl2 \
    && sh /opt/build-acl2-sbcl.sh /opt/acl2 \
    && ln -s /opt/acl2/acl2 /usr/local/bin/acl2 \
    && useradd --create-home --uid 1000 prover \
    && install -d -o prover /work

FROM ${BASE_IMAGE} AS compiler
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        ca-certificates gcc libc6-dev python3-dev python3-venv

FROM compiler AS package
COPY . /source
ARG PIP_INDEX_URL
RUN --mount=type=secret,id=pip-certificates \
    if [ -s /run/secrets/pip-certificates ]; then export PIP_CERT=/run/secrets/pip-certificates; fi \
    && python3 -m venv /opt/rp-bridge \
    && /opt/rp-bridge/bin/pip install --no-cache-dir '/source[cluster]' \
    && cp -r /source/acl2_books/examples /source/docker/regression.sh /source/docker/prove.sh \
        /opt/rp-bridge/

FROM acl2
COPY --from=package /opt/rp-bridge /opt/rp-bridge
ENV PATH=/opt/rp-bridge/bin:/usr/local/bin:/usr/bin:/bin LANG=C.UTF-8 \
    RP_BRIDGE_CACHE=/var/cache/rp-bridge
RUN rp-bridge doctor --fix && rp-bridge books \
    && chown -R prover /var/cache/rp-bridge \
    && chmod -R a+rX /var/cache/rp-bridge
USER prover
WORKDIR /work
CMD ["rp-bridge", "--help"]
