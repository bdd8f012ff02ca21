# docker build .                      builds and tests from the checked-in export
# docker build --target reproved .    checks the proofs, exports afresh, then builds and tests that
ARG BASE_IMAGE=debian:bookworm-slim
# The default is the release nearest to the revision that checked the proofs. The hosted workflow
# also tries the newest.
ARG ISABELLE_IMAGE=makarius/isabelle:Isabelle2025

FROM ${BASE_IMAGE} AS library
ENV PIP_NO_CACHE_DIR=1
WORKDIR /veriltl
COPY . .
# `make build` installs the compilers and Python, exactly as it does outside a container.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install -y --no-install-recommends make \
    && make build \
    && make test \
    && rm -rf /var/lib/apt/lists/*
ENV PATH=/veriltl/.venv/bin:$PATH
CMD ["bash"]

FROM ${ISABELLE_IMAGE} AS proofs
USER 0
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install -y --no-install-recommends make python3 \
    && rm -rf /var/lib/apt/lists/*
# hadolint ignore=DL3066
USER isabelle
ENV ISABELLE=/home/isabelle/Isabelle/bin/isabelle
COPY --chown=isabelle . /home/isabelle/veriltl
WORKDIR /home/isabelle/veriltl
# The check compares bytes only under the recorded version. The second run writes the export.
RUN make proofs ARGS=--check && make proofs
# The image's own entry point is a path relative to the home folder, which we have left.
ENTRYPOINT []
CMD ["bash"]

FROM library AS reproved
COPY --from=proofs /home/isabelle/veriltl/ocaml/generated/ ocaml/generated/
COPY --from=proofs /home/isabelle/veriltl/bindings/generated/ bindings/generated/
COPY --from=proofs /home/isabelle/veriltl/isabelle/checked.json isabelle/checked.json
RUN make test

# The last stage is the default, and needs no Isabelle.
FROM library
