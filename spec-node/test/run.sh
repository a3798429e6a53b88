#!/usr/bin/env bash
# Installs the package outside the checkout, and runs it under Node, under Bun and in an executable
# of Bun's. The arguments are the tarballs to install; without any, `npm pack` makes one.
# BFLOO_SPEC is the command, whose diagnostics the package's must equal.
set -euo pipefail
package=$(cd "$(dirname "$0")/.." && pwd)
export BFLOO_SPEC=${BFLOO_SPEC:-$package/../target/debug/bfloo-spec}
export PATH=$package/node_modules/.bin:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

[ $# -gt 0 ] || set -- "$scratch/$(cd "$package" && npm pack --silent --pack-destination "$scratch")"
mkdir "$scratch/program"
cd "$scratch/program"
echo '{"private": true, "type": "module"}' >package.json
npm install --offline --omit optional --ignore-scripts --no-audit --no-fund "$@"
cp -R "$package"/test/*.{mjs,ts,cts} "$package"/../docs/{npm.md,reference/codes.md} .
cp -R "$package"/../examples/{shop,helpdesk} .
cp -R "$package"/node_modules/{@standard-schema,@types,undici-types} node_modules

echo "Under Node"
node api.mjs
node --test codes.mjs manual.mjs

echo "Under tsc --strict, from both kinds of module"
tsc --strict --exactOptionalPropertyTypes --module nodenext --types node --outDir out types.ts commonjs.cts
node out/types.js
node out/commonjs.cjs

echo "Under Bun"
bun api.mjs
bun commonjs.cts
bun build --compile api.mjs --outfile standalone

echo "Without a binary"
find node_modules -name '*.node' -delete
if node api.mjs 2>output; then exit 1; fi
grep -F "bfloo-spec has no binary that loads on $(node -p 'process.platform + "-" + process.arch')" output

echo "In an executable, without node_modules"
rm -rf node_modules
./standalone
