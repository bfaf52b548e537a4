#!/usr/bin/env bash
# Runs the HTTP client against httpbin, a server written elsewhere, on loopback.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/lib.sh

need_python httpbin

# Port 0 takes any free port. The server prints it once it is listening.
exec 3< <(exec python3 -c '
import logging
from httpbin import app
from werkzeug.serving import make_server

logging.getLogger("werkzeug").setLevel(logging.ERROR)
server = make_server("127.0.0.1", 0, app, threaded=True)
print(server.server_port, flush=True)
server.serve_forever()
')
server=$!
trap 'kill "$server"' EXIT
read -r -t 60 port <&3

step env HTTPBIN_URL="http://127.0.0.1:$port/" \
    cargo test -p abstract-factory --test rest -- --ignored httpbin
