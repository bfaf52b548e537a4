# Each way to sign in, in Chromium. Screenshots go to target/tmp/screenshots.
set -euo pipefail
source .ci/lib.sh

need_packages chromium chromium-driver fonts-noto-cjk fonts-noto-color-emoji
cargo build --workspace --example axum_app
cargo test --workspace --test accounts -- --ignored browser::
