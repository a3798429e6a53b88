# Links for an old glibc, with Zig. The scripts that build a release source this.
# shellcheck shell=bash

# The oldest glibc that our binaries run with. Bun's executables need the same.
GLIBC_VERSION=2.17

# use_zig FOLDER: puts cargo-zigbuild and Zig on the path, and installs them there from PyPI if need be.
use_zig() {
    local packages=(cargo-zigbuild==0.24.1 ziglang==0.15.2)
    if [ "$(cat "$1/installed" 2>/dev/null)" != "${packages[*]}" ]; then
        python3 -m pip install --quiet --upgrade --target "$1" "${packages[@]}" || return
        echo "${packages[*]}" >"$1/installed"
    fi
    export PATH=$1/bin:$1/ziglang:$PATH
}

# check_glibc FILE: fails if the binary needs a newer glibc.
check_glibc() {
    local needed
    needed=$(objdump -p "$1" | grep -oP 'GLIBC_\K\S+' | sort -V | tail -n 1)
    [ "$(printf '%s\n' "$needed" "$GLIBC_VERSION" | sort -V | tail -n 1)" = "$GLIBC_VERSION" ] ||
        { echo "$1 needs glibc $needed, and not $GLIBC_VERSION" >&2 && return 1; }
}
