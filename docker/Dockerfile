# From the repository's root: docker build -f docker/Dockerfile -t motewright .
# The base may be any Debian 12 image with npm and Node 20.17 or later.
ARG BASE=node:22-bookworm-slim

FROM ${BASE} AS build
RUN apt-get update && apt-get install -y --no-install-recommends cmake g++ make
WORKDIR /src
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
# What the tarball holds, with the addon and the lock file's packages.
RUN npm run build:addon && npm pack --silent \
  && npm prune --omit=dev --ignore-scripts --no-audit --no-fund \
  && tar -xzf motewright-*.tgz && mv node_modules package/ \
  && install -D native/build/Release/motewright.node package/native/build/Release/motewright.node

FROM ${BASE}
RUN apt-get update && apt-get install -y --no-install-recommends clang-19 lld-19 && rm -rf /var/lib/apt/lists/*
COPY --from=build /src/package /opt/motewright
RUN ln -s /opt/motewright/scripts/launch.cjs /usr/local/bin/motewright && install -d -o 1000 -g 1000 /data
# A user given with --user has no home.
ENV MOTEWRIGHT_CACHE=/tmp/motewright
USER 1000:1000
WORKDIR /data
ENTRYPOINT ["motewright"]
CMD ["run"]
