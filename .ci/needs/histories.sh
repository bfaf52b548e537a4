# The lottery rules against real draws.
set -euo pipefail
source .ci/lib.sh

cargo test --workspace --test lottery -- --ignored
