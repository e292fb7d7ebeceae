"""Usage: python redraw.py FRAME.pickle PICTURE.png. It needs no legacyarrays."""

import pickle
import sys
from pathlib import Path

import moderngl
import viewer
from PIL import Image

capture = pickle.loads(Path(sys.argv[1]).read_bytes())
gpu = moderngl.create_context(standalone=True, backend="egl")
Image.fromarray(viewer.redraw(gpu, capture)).save(sys.argv[2])
if left_out := viewer.left_out(capture):
    print("The picture may differ, for lack of:", ", ".join(sorted(left_out)))
