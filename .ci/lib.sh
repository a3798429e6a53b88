# What the scripts that build outside the checkout share. They source this from the checkout's root.
# shellcheck shell=bash

checkout=$PWD
scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
# One folder for all of them, so that the dependencies are built once.
export CARGO_TARGET_DIR="$checkout/target/outside"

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
