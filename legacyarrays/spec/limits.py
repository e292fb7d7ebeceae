"""The layer's own limits. Those of texture and viewport size are the driver's."""

LIGHTS = 8
CLIP_PLANES = 8
TEXTURE_UNITS = 8
TEXTURE_IMAGE_UNITS = 16  # shaders may sample more units than the fixed function has
DRIVER_TEXTURE_UNITS = 21  # with the five that the layer uses itself
DRAW_BUFFERS = 8
GENERIC_ATTRIBUTES = 16
MODELVIEW_STACK = 64
PROJECTION_STACK = 32
TEXTURE_STACK = 10
ATTRIB_STACK = 16
NAME_STACK = 64
LIST_NESTING = 64
# A list that calls itself twice would make 2 ** 64 calls, so after this many past the nesting limit, nested calls stop.
LIST_OVERRUNS = 1024
EVAL_ORDER = 30
PIXEL_MAP_TABLE = 256
LINE_WIDTH = 255.0
INDEX_BITS = 8

# Past these a call is refused with GL_OUT_OF_MEMORY, before anything is allocated.
VERTICES_PER_DRAW = 2**26
EVALUATED_POINTS = 2**20
NURBS_POINTS = 2**22
OBJECT_BYTES = 2**30  # of one buffer, texture image or pixel rectangle
NAMES_PER_CALL = 2**20
