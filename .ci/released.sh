# The first promise: the latest release's command, examples, tests and benchmarks must still compile
# against today's libraries.
set -euo pipefail

release=dff409cc969270ad91136abdd5406b2d1a847f59
today=$PWD
old=$today/target/released
rm -rf "$old" && mkdir -p "$old"
git archive "$release" | tar -x -C "$old"
cp Cargo.lock "$old"
cd "$old"

sed -i "s|path = \"crates/|path = \"$today/crates/|; s|, version = \"=[0-9.]*\"||; s|, \"xtask\"||" Cargo.toml
# Each library loses its own code, and its programs get today's crate under the same name.
for name in products simple-factory factory-method abstract-factory strategy bridge; do
    rm -r "crates/$name/src" && mkdir "crates/$name/src" && echo '//! Gone.' >"crates/$name/src/lib.rs"
    features=$([ "$name" = abstract-factory ] && echo '"sandbox"' || true)
    sed -i "0,/^name = \"$name\"/s//name = \"released-$name\"/; /^$name = /d" "crates/$name/Cargo.toml"
    printf '\n[dev-dependencies.%s]\npath = "%s"\nfeatures = [%s]\n' \
        "$name" "$today/crates/$name" "$features" >>"crates/$name/Cargo.toml"
done
rm -r crates/proxy

cargo check --workspace --all-targets --target-dir "$today/target"
