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

# Usage: test_driver [ARGUMENT...]. Runs the demos and the tests whose results depend on the driver, unless the
# arguments name others.
test_driver() {
    case $* in
        *tests/*) ;;
        *) set -- "$@" tests/cli/test_demos.py tests/check/test_scenes.py tests/core tests/commands tests/context \
            tests/glu tests/glut/test_shapes_and_text.py tests/preload/test_bridge.py \
            tests/preload/test_contexts_of_c_programs.py tests/preload/test_profile_from_c.py ;;
    esac
    # Vulkan drivers complain on standard error if this folder is missing, and tests read that stream.
    export XDG_RUNTIME_DIR="$work/runtime" DIFFERENTIAL_SCENES="${DIFFERENTIAL_SCENES:-60}"
    mkdir -p -m 700 "$XDG_RUNTIME_DIR"
    "$bin/pytest" -q -n auto --dist worksteal "$@"
}

# Usage: expect_driver TEXT. Mesa quietly falls back to another driver, so make sure that the right one draws.
expect_driver() {
    "$bin/legacyarrays" info 2> /dev/null | grep "^Headless.*$1" || {
        echo "$TEST_PLATFORM: the driver is not $1" >&2
        exit 1
    }
}

# Usage: current_mesa. Takes the driver from conda-forge's Mesa instead of the system's.
current_mesa() {
    mesa=$root/build/platforms/mesa-env
    conda_environment "$mesa" "mesalib>=26"
    # Its LLVM needs the optimizer, which tests/conftest.py would turn off. It gets no shader cache, since each Xvfb
    # would open that with the system's Mesa, and resize its index.
    driver "LD_LIBRARY_PATH=$mesa/lib" "__EGL_VENDOR_LIBRARY_FILENAMES=$mesa/share/glvnd/egl_vendor.d/50_mesa.json" \
        GALLIVM_PERF= MESA_SHADER_CACHE_DISABLE=true "$@"
}
