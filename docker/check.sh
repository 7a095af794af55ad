#!/usr/bin/env bash
# Builds the image with buildah, which needs no container engine, and runs it. Needs root.
#   docker/check.sh [BASE]   with no base, makes one from debootstrap and this machine's Node
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export BUILDAH_ISOLATION=chroot
buildah() { command buildah --root "$work/storage" --runroot "$work/state" --storage-driver vfs "$@"; }

make_base() {
  local container root
  container=$(buildah from scratch)
  root=$(buildah mount "$container")
  debootstrap --variant=minbase --include=libstdc++6,libatomic1 bookworm "$root"
  install -D "$(node -p process.execPath)" "$root/usr/local/bin/node"
  cp -a "$(dirname "$(realpath "$(command -v npm)")")/.." "$root/usr/local/lib/npm"
  ln -s ../lib/npm/bin/npm-cli.js "$root/usr/local/bin/npm"
  # So that the image trusts the registry wherever this machine does.
  install -Dm644 /etc/ssl/certs/ca-certificates.crt "$root/etc/host.crt"
  buildah config --env NODE_EXTRA_CA_CERTS=/etc/host.crt --env PATH=/usr/local/bin:/usr/bin:/usr/sbin "$container"
  buildah commit --rm "$container" base
}

(($# > 0)) || make_base
buildah bud --build-arg "BASE=${1:-localhost/base}" -f docker/Dockerfile -t motewright .
container=$(buildah from motewright)
entrypoint=$(buildah inspect --type image --format '{{index .OCIv1.Config.Entrypoint 0}}' motewright)

set -x
[[ $(buildah run "$container" id -u) == 1000 ]]
buildah run "$container" "$entrypoint" doctor

# As the docs run it: with a folder mounted, as its owner.
install -d -o 4321 "$work/data"
in_image() { buildah run --user 4321 -v "$work/data:/data" "$container" "$@"; }
in_image "$entrypoint" run --of alabamo --duration 10m --report --out out
grep '"engine": "native"' "$work/data/out/summary.json"
grep '</html>' "$work/data/out/report.html"
in_image "$entrypoint" firmware new mine
in_image "$entrypoint" run --of mine.c --motes 2 --duration 10s --out mine
grep '"outcome": "completed"' "$work/data/mine/summary.json"
cp test/install/page.mjs "$work/data"
in_image node page.mjs "$entrypoint"
buildah images
