# For the scripts that compile the project again. They do it in a copy, so that the checkout's own core stays as it is.
# Read this after common.sh. It gives $copy, which holds the checkout's sources, and $uv.
copy=$work/copy
packages rsync
rsync --archive --delete --include '/.clang-*' --exclude '/.*' --exclude /build --exclude /dist \
    --exclude "/${VENV:-.venv}" --exclude '*.so' --exclude '*.pyd' --exclude '*.egg-info' --exclude __pycache__ \
    "$root/" "$copy"

uv=$work/uv/bin/uv
[ -x "$uv" ] || "$bin/python" -m pip install --quiet --target "$work/uv" uv
# uv would otherwise fetch a Python of its own, and trust only its own list of certificates.
export UV_PYTHON_DOWNLOADS=never UV_SYSTEM_CERTS=1

# Usage: compile_copy PYTHON. Installs the copy for that Python, with the setuptools that it has.
compile_copy() {
    made_with=$("$uv" pip freeze --quiet --python "$1" --exclude-editable && cat "$copy/pyproject.toml" "$copy/setup.py")
    if [ "$(cat "$work/compiled-with" 2> /dev/null)" != "$made_with" ] ||
        ! "$1" -P "$copy/legacyarrays/binding/freshness.py"; then
        LEGACYARRAYS_CFLAGS="-O0 -fno-lto" "$uv" pip install --quiet --python "$1" --no-build-isolation --no-deps \
            --reinstall --editable "$copy"
        printf '%s\n' "$made_with" > "$work/compiled-with"
    fi
    "$1" -m compileall -q "$copy/legacyarrays"
}
