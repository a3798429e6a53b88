#!/usr/bin/env bash
# Installs the package outside the checkout, and runs it under Node, under Bun and in executables
# of Bun's. The arguments are the tarballs to install; without any, `npm pack` makes one.
# BFLOO_SPEC is the command, whose diagnostics the package's must equal, and MINI_BFLOO is the
# Rust example, whose files its twin's must equal. RELEASED is a commit whose tests must still pass.
set -euo pipefail
package=$(cd "$(dirname "$0")/.." && pwd)
export BFLOO_SPEC=${BFLOO_SPEC:-$package/../target/debug/bfloo-spec}
export MINI_BFLOO=${MINI_BFLOO:-$package/../target/debug/examples/mini_bfloo}
export PATH=$package/node_modules/.bin:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

[ $# -gt 0 ] || set -- "$scratch/$(cd "$package" && npm pack --silent --pack-destination "$scratch")"
mkdir "$scratch/program"
cd "$scratch/program"
echo '{"private": true, "type": "module"}' >package.json
npm install --offline --omit optional --ignore-scripts --no-audit --no-fund "$@"
cp -R "$package"/test/*.{mjs,ts,cts} "$package"/examples/*.ts "$package"/../docs/{npm.md,reference/codes.md} .
cp -R "$package"/../examples/{shop,helpdesk,library.json} .

echo "Under Node"
node all.mjs
if grep -rqi 'panic_\?for_\?test' node_modules; then echo "the package has the export for tests" >&2 && exit 1; fi

# From here on, the other libraries and tools are found one folder up.
node -e 'fs.symlinkSync(process.argv[1], "../node_modules", "junction")' "$package/node_modules"
node --test codes.mjs manual.mjs

echo "Under tsc --strict, from both kinds of module"
strict=(--strict --exactOptionalPropertyTypes --noUncheckedIndexedAccess --module nodenext --types node --outDir out)
tsc "${strict[@]}" types.ts commonjs.cts mini_bfloo.ts
node out/types.js
node out/commonjs.cjs

if [ -n "${RELEASED:-}" ]; then
    echo "The tests of the release $RELEASED"
    for name in api.mjs types.ts; do git -C "$package" show "$RELEASED:./test/$name" >"released-$name"; done
    node released-api.mjs
    tsc --strict --exactOptionalPropertyTypes --module nodenext --types node --outDir out released-types.ts
    node out/released-types.js
fi

echo "In other libraries"
tsc "${strict[@]}" --skipLibCheck libraries.ts
node --test out/libraries.js
rm ../node_modules

echo "Under Bun"
bun all.mjs
bun commonjs.cts
bun build --compile all.mjs --outfile standalone
bun build --compile mini_bfloo.ts --outfile mini_bfloo

if [ "$(uname)" = Linux ]; then
    echo "With musl"
    echo 'const fs = require("fs"), read = fs.readFileSync;
        fs.readFileSync = (path, ...rest) => (path === "/usr/bin/ldd" ? "ld-musl" : read(path, ...rest));' >musl.cjs
    if node --require ./musl.cjs all.mjs 2>output; then exit 1; fi
    grep "^Error: bfloo-spec has no binary that loads on linux-.* with musl" output
fi

echo "Without a binary"
find node_modules -name '*.node' -delete
if node all.mjs 2>output; then exit 1; fi
grep -F "bfloo-spec has no binary that loads on $(node -p 'process.platform + "-" + process.arch')." output

echo "In executables, without node_modules"
rm -rf node_modules
./standalone
node --test twin.mjs
