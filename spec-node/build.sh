#!/usr/bin/env bash
# Builds the addon into native/, and its interface into dist/. The arguments go to `napi build`.
set -euo pipefail
cd "$(dirname "$0")"
export PATH=$PWD/node_modules/.bin:$PATH
# shellcheck source=scripts/glibc.sh
source ../scripts/glibc.sh

host=$(rustc --print host-tuple)
if [[ $host == *-linux-gnu ]]; then
    if use_zig "$(realpath -m "${CARGO_TARGET_DIR:-../target}")/zig"; then
        set -- --cross-compile --target "$host.$GLIBC_VERSION" "$@"
    else
        echo "warning: without Zig from PyPI, the addon needs the glibc of this system" >&2
    fi
fi
napi build --platform --profile addon --output-dir native --js binding.js --dts binding.d.ts "$@" -- --locked
tsc
