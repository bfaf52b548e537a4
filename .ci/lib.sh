# Shared by .ci/run and the scripts in .ci/needs, which all run from the workspace root.

# The public test files, which stay outside the project.
export PATTERNS_DATA="${PATTERNS_DATA:-$PWD/../shared/data}"

step() {
    printf '\n==> %s\n' "$*"
    "$@"
}

# Installs whichever of these Debian packages are missing.
need_packages() {
    local sudo=
    dpkg -s "$@" >/dev/null 2>&1 && return
    [ "$(id -u)" = 0 ] || sudo=sudo
    $sudo apt-get update -qq
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# Installs these PyPI packages in an environment under target/, and puts its python3 on PATH.
need_python() {
    local venv="$PWD/target/venv"
    if [ ! -x "$venv/bin/pip" ]; then
        python3 -c 'import ensurepip' 2>/dev/null || need_packages python3 python3-venv
        python3 -m venv "$venv"
    fi
    "$venv/bin/pip" install --quiet --disable-pip-version-check "$@"
    export PATH="$venv/bin:$PATH"
}
