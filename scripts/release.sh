#!/usr/bin/env bash
# Builds this platform's release into dist/, or into the folder that is given: the archive of the
# command, the npm package, and the npm package of this platform's addon. It publishes nothing.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:-$root/dist}"
out=$(cd "${1:-$root/dist}" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cd "$root"
source scripts/glibc.sh
target=$(mkdir -p "${CARGO_TARGET_DIR:-target}" && cd "${CARGO_TARGET_DIR:-target}" && pwd)

version=$(cargo pkgid -p bfloo-spec-cli | sed 's/.*[#@]//')
host=$(rustc --print host-tuple)
for other in "$(node -p 'require("./spec-node/package.json").version')" "${RELEASE_TAG:-$version}"; do
    [ "${other#v}" = "$version" ] || { echo "the version is $version, and not $other" >&2 && exit 1; }
done

# licences CRATE FOLDER: copies our licences, and gathers those of the crates that CRATE links.
licences() {
    cp LICENSE-APACHE LICENSE-MIT "$2"
    cargo tree -q --locked -p "$1" --edges normal,no-proc-macro --prefix none --no-dedupe --format '{p} {l}' |
        grep -v '^bfloo-spec' | sort -u | while read -r name number licence; do
        printf '\n==== %s %s: %s ====\n\n' "$name" "$number" "$licence"
        find "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$name-${number#v}" -maxdepth 1 -type f \
            \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) -exec cat {} +
    done >"$2/LICENSE-THIRD-PARTY"
}

build_archive() {
    local name=bfloo-spec-$version-$host suffix='' pair
    [[ $host != *windows* ]] || suffix=.exe
    if [[ $host == *-linux-gnu ]]; then
        use_zig "$target/zig"
        cargo zigbuild --locked --release -p bfloo-spec-cli --target "$host.$GLIBC_VERSION"
        check_glibc "$target/$host/release/bfloo-spec"
    else
        cargo build --locked --release -p bfloo-spec-cli --target "$host"
    fi
    mkdir -p "$stage/$name/completions"
    cp "$target/$host/release/bfloo-spec$suffix" README.md "$stage/$name"
    cp -R docs "$stage/$name"
    for pair in bash:bfloo-spec.bash zsh:_bfloo-spec fish:bfloo-spec.fish powershell:_bfloo-spec.ps1 elvish:bfloo-spec.elv; do
        "$stage/$name/bfloo-spec$suffix" completions "${pair%:*}" >"$stage/$name/completions/${pair#*:}"
    done
    licences bfloo-spec-cli "$stage/$name"
    tar -C "$stage" -czf - "$name" >"$out/$name.tar.gz"
}

# The main package gets no binary. It has each platform's package as an optional dependency.
build_npm_packages() {
    local addon platform folder prefix
    rm -rf spec-node/dist spec-node/native
    (cd spec-node && npm ci --no-audit --no-fund && npm run build)
    cp -R spec-node/{package.json,README.md,LICENSE-APACHE,LICENSE-MIT,dist,native,types} "$stage"
    (cd "$stage" && "$root/spec-node/node_modules/.bin/napi" create-npm-dirs >/dev/null)
    addon=$(echo "$stage"/native/*.node)
    [[ $host != *-linux-gnu ]] || check_glibc "$addon"
    platform=$(basename "$addon" .node | sed 's/.*\.//')
    mv "$addon" "$stage/npm/$platform"
    licences bfloo-spec-node "$stage/npm/$platform"
    cd "$stage/npm/$platform"
    npm pkg set 'files[]=LICENSE-*'
    npm pack --silent --pack-destination "$out"
    cd "$stage"
    prefix=$(node -p 'require("./package.json").napi.packageName')
    npm pkg delete scripts devDependencies napi
    for folder in npm/*; do
        npm pkg set "optionalDependencies.$prefix-${folder#npm/}=$version"
    done
    npm pack --silent --pack-destination "$out"
}

build_archive
build_npm_packages
