# The bitmap factory against Pillow, on the public pictures.
set -euo pipefail
source .ci/lib.sh

need_python pillow
cargo test --workspace --test bitmap -- --ignored
