# The account system on a PostgreSQL server of its own, on loopback.
set -euo pipefail
source .ci/lib.sh

need_packages postgresql python3
bin=$(ls -d /usr/lib/postgresql/*/bin | sort -V | tail -1)
cluster=$(mktemp -d)
port=$(python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
password=$(od -An -N12 -tx1 /dev/urandom | tr -d ' ')
echo "$password" >"$cluster/password"

# PostgreSQL refuses to run as root.
owner=()
if [ "$(id -u)" = 0 ]; then
    chown -R postgres "$cluster"
    owner=(runuser -u postgres --)
fi
server() { (cd "$cluster" && "${owner[@]}" "$bin/$1" -D "$cluster/data" "${@:2}" >/dev/null); }

trap 'server pg_ctl stop -m immediate || true; rm -rf "$cluster"' EXIT
server initdb -U tests -A scram-sha-256 --pwfile password -E UTF8 --no-locale --no-sync
server pg_ctl start -w -l log -o "-h 127.0.0.1 -p $port -k $cluster -c max_connections=300"

export PATTERNS_TEST_POSTGRES="postgres://tests:$password@127.0.0.1:$port/postgres"
cargo test --workspace --test accounts -- --ignored --test-threads 4 postgres
