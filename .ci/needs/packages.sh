# Packages every crate, and runs the demo from the packaged command.
set -euo pipefail
source .ci/lib.sh

# Verifying builds each package against the others, into a folder of its own.
built="$PWD/target/packaging"
cargo package --workspace --exclude xtask --exclude support --locked --allow-dirty --target-dir "$built"

# A workspace name that had resolved to a stranger's crate would have another checksum.
lock=$(tar -xzOf "$built"/package/patterns-cli-*.crate --wildcards '*/Cargo.lock')
for package in "$built"/package/*.crate; do
    case "$package" in */patterns-cli-*) continue ;; esac
    grep -q "$(sha256sum "$package" | cut -d ' ' -f 1)" <<<"$lock" ||
        { echo "the packaged command does not use $package" >&2; exit 1; }
done

empty=$(mktemp -d)
(cd "$empty" && "$built/debug/patterns" demo >/dev/null)
rmdir "$empty"
