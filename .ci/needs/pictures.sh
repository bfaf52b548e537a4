# The bitmap factory against Pillow, on the public pictures.
set -euo pipefail
source .ci/lib.sh

need_packages libgs-common
need_python pillow
cargo test --workspace --test bitmap -- --ignored
