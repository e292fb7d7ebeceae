# What ci/platforms/wheel runs inside the system that it has made. It does as a user would.
set -eu
cd /trial
for compiler in cc gcc clang tcc as ld; do
    if command -v "$compiler"; then
        echo "this system should have no compiler" >&2
        exit 1
    fi
done
python3 -m venv venv
venv/bin/pip install --quiet --no-index --find-links wheels legacyarrays
venv/bin/python try_installed.py pictures
venv/bin/legacyarrays check

for name in glxgears again; do
    venv/bin/legacyarrays run --headless --frames 20 --out "pictures/$name.png" glxgears
done
venv/bin/python -c 'from try_installed import *; check_picture(Path("pictures/glxgears.png"))'
# The gears turn with the time, so two runs agree only if the clock's library works.
cmp pictures/glxgears.png pictures/again.png
# This shows that the layer drew them. glxgears would look the same on the driver's own legacy OpenGL.
venv/bin/legacyarrays report glxgears > report.txt
grep -m 1 glCallList report.txt
