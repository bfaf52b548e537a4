# The first promise: each release's command, examples, tests and benchmarks must still compile
# against today's libraries.
set -euo pipefail

releases=(dff409cc969270ad91136abdd5406b2d1a847f59 40af9981623f29ed86c1fa5d56d0cde3d6394e4c)
today=$PWD

# The library loses its own code, and its programs get today's crate under the same name.
gut() {
    local name=$1 manifest=crates/$1/Cargo.toml features=
    [ "$name" != abstract-factory ] || features='"sandbox"'
    rm -r "crates/$name/src" && mkdir "crates/$name/src" && echo '//! Gone.' >"crates/$name/src/lib.rs"
    sed -i "0,/^name = \"$name\"/s//name = \"released-$name\"/; /^$name = /d" "$manifest"
    sed -i "s|path = \"\.\./\([a-z-]*\)\"|path = \"$today/crates/\1\"|" "$manifest"
    printf '\n[dev-dependencies.%s]\npath = "%s"\nfeatures = [%s]\n' \
        "$name" "$today/crates/$name" "$features" >>"$manifest"
}

for release in "${releases[@]}"; do
    old=$today/target/released/$release
    rm -rf "$old" && mkdir -p "$old"
    git -C "$today" archive "$release" | tar -x -C "$old"
    cp "$today/Cargo.lock" "$old"
    cd "$old"

    sed -i "s|path = \"crates/|path = \"$today/crates/|; s|, version = \"=[0-9.]*\"||; s|, \"xtask\"||" Cargo.toml
    rm -rf crates/dispatch-forms-macros
    for crate in crates/*; do
        [ "$crate" = crates/cli ] || gut "${crate#crates/}"
    done
    # The hidden `example` modules are no part of the API, so the old demo goes without them.
    find crates/cli/src -name mod.rs -exec sed -i 's|three_forms: .*|three_forms: Default::default,|' {} +

    cargo check --workspace --all-targets --target-dir "$today/target"
    cargo check --workspace --bench '*' --target-dir "$today/target"
done
