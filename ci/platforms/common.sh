# Each platform's script starts with:  . "$(dirname "$0")/common.sh"
# It then has $root, the checkout; $bin, the programs of the checkout's virtual environment; and $work, its own folder.
set -eu
cd "$(dirname "$0")/../.."
root=$PWD
bin=$(realpath -m "${VENV:-.venv}")/bin
# tests/known_failures.txt lists failures under this name.
export TEST_PLATFORM="${0##*/}"
work=$root/build/platforms/$TEST_PLATFORM
mkdir -p "$work"

# Usage: packages NAME...
packages() { "$root/ci/install-packages" "$@"; }

# Usage: conda_environment FOLDER ARGUMENT... Makes the environment, unless it was made with the same arguments.
conda_environment() {
    folder=$1
    shift
    [ "$(cat "$folder/made-with" 2> /dev/null)" != "$*" ] || return 0
    if ! command -v micromamba > /dev/null; then
        echo "$TEST_PLATFORM needs micromamba on the PATH, to install from conda-forge: $*" >&2
        exit 1
    fi
    rm -rf "$folder"
    micromamba create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "$@"
    echo "$*" > "$folder/made-with"
}

# Usage: driver NAME=VALUE... Sets variables for the layer's driver. The oracle keeps their present values, and so
# stays on the system's llvmpipe. Two versions of Mesa crash if they share a shader cache, so this one gets its own.
driver() {
    for setting in "MESA_SHADER_CACHE_DIR=$work/shader-cache" "$@"; do
        name=${setting%%=*}
        export "ORACLE_$name=$(printenv "$name" || true)" "$setting"
    done
}
