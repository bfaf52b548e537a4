# The account system's email, through a real SMTP server on loopback.
set -euo pipefail
source .ci/lib.sh

need_packages openssl
need_python aiosmtpd==1.4.6
cargo test --workspace --test accounts -- --ignored mail::
