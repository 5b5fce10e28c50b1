# Sourced from the top of the checkout. Makes the virtual environment, and sets `target` and `python`.

target=$(cargo metadata --no-deps --format-version 1 |
    python3 -c 'import json, sys; print(json.load(sys.stdin)["target_directory"])')
export CARGO_TARGET_DIR="$target"
python="$target/python/venv/bin/python"

make_venv() {
    python3 -m venv --clear "$target/python/venv"
}

install_venv_module() {
    [ "$(id -u)" = 0 ] && set -- || set -- sudo -n
    "$@" apt-get update -q && "$@" env DEBIAN_FRONTEND=noninteractive apt-get install -qy python3-venv
}

if ! "$python" -m pip --version >/dev/null 2>&1 && ! make_venv && ! { install_venv_module && make_venv; }; then
    echo "Python 3.10 or later is needed, with its venv module. On Debian and Ubuntu: apt-get install python3-venv" >&2
    exit 1
fi

pip_install() {
    "$python" -m pip install --quiet --no-input --disable-pip-version-check "$@"
}

# This one can read the dependency groups of pyproject.toml.
pip_install 'pip>=25.1'

# Leaves the wheel in $target/python/wheel. It is not optimised, which saves minutes and checks every overflow.
build_wheel() {
    pip_install --group build
    rm -rf "$target/python/wheel"
    "$(dirname "$python")/maturin" build --locked --interpreter "$python" --out "$target/python/wheel"
}
