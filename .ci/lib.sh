# What the scripts that build outside the checkout share. They source this from the checkout's root.
# shellcheck shell=bash

checkout=$PWD
scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
# One folder for all of them, so that the dependencies are built once.
export CARGO_TARGET_DIR="$checkout/target/outside"
# The tests that are built there are too short to gain from optimisation.
unset CARGO_PROFILE_TEST_OPT_LEVEL CARGO_PROFILE_TEST_LTO

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# copy_checkout FOLDER: a git repository of the checkout as it stands, committed or not.
copy_checkout() {
    mkdir -p "$1"
    git -C "$checkout" ls-files -z --cached --others --exclude-standard |
        tar -C "$checkout" --null --ignore-failed-read -T - -cf - | tar -C "$1" -xmf -
    git -C "$1" init -q
    git -C "$1" add -A
    git -C "$1" -c user.name=ci -c user.email=ci@example.invalid commit -qm "Copy the checkout"
}

# new_crate NAME: enters a new crate, the rest of whose Cargo.toml is read from standard input.
new_crate() {
    mkdir -p "$scratch/$1/src"
    cd "$scratch/$1" || exit
    printf '[package]\nname = "%s"\nedition = "2024"\n\n' "$1" >Cargo.toml
    cat >>Cargo.toml
    cp "$checkout/Cargo.lock" .
}

# prints WORDS COMMAND...: the command succeeds, and its output holds the words.
prints() {
    "${@:2}" >"$scratch/output" 2>&1 || fail "${*:2}: $(cat "$scratch/output")"
    grep -qF -- "$1" "$scratch/output" || fail "${*:2} did not print '$1': $(cat "$scratch/output")"
}

# refuses WORDS COMMAND...: the command fails without a panic, and its output holds the words.
refuses() {
    ! "${@:2}" >"$scratch/output" 2>&1 || fail "${*:2} succeeded"
    grep -qF -- "$1" "$scratch/output" || fail "${*:2} did not print '$1': $(cat "$scratch/output")"
    ! grep -q panicked "$scratch/output" || fail "${*:2} panicked"
}

# Runs each command of the program $1 once, in a copy of the example project.
each_command() {
    local message
    cd "$(mktemp -d -p "$scratch")" || exit
    cp -r "$checkout/examples/shop/." .
    prints "valid: 5 files checked" "$1" validate
    "$1" fmt --check
    prints "CREATE TABLE" "$1" sql
    prints "+ table orders" "$1" diff
    "$1" sql >"$scratch/shop.sql"
    prints "imported 4 tables" "$1" import "$scratch/shop.sql"
    prints "erDiagram" "$1" diagram
    prints "sha256:" "$1" hash db-schemas/shop.yml
    prints "Working file" "$1" show working
    prints "unknown-key" "$1" explain unknown-key
    prints "complete" "$1" completions bash
    prints "generated: " "$1" generate --base-url https://a.example --typescript --markdown
    prints '"properties"' "$1" resolve output/manifest.json
    prints "export " "$1" types output/manifest.json
    prints "snapshots" "$1" sample --schema output/manifest.json
    prints '"required"' "$1" infer bfloo.yml
    echo 'export type Size = "small" | "large";' >"$scratch/size.ts"
    prints '"large"' "$1" infer "$scratch/size.ts" --type Size
    for message in '"id":1,"method":"initialize","params":{"capabilities":{}}' '"id":2,"method":"shutdown"' '"method":"exit"'; do
        message="{\"jsonrpc\":\"2.0\",$message}"
        printf 'Content-Length: %d\r\n\r\n%s' "${#message}" "$message"
    done | prints "renameProvider" "$1" lsp
}
