"""The layer's own limits. Those of texture and viewport size are the driver's."""

LIGHTS = 8
CLIP_PLANES = 8
TEXTURE_UNITS = 8
TEXTURE_IMAGE_UNITS = 192  # shaders may sample more units than the fixed function has, if the driver has them
# The layer's own units lie among the driver's first 48, which all have. A program's later units move up past them.
FIRST_OWN_UNIT = 16
OWN_UNITS = 5
DRIVER_TEXTURE_UNITS = TEXTURE_IMAGE_UNITS + OWN_UNITS
OWN_BLOCKS = 5  # the layer's uniform blocks, which take the driver's first bindings
UNIFORM_BLOCKS = 36  # of a program
UNIFORM_BINDINGS = 84
CAPTURE_BUFFERS = 4  # of transform feedback
FORMATTED_SAMPLERS = 16  # of a program: see sampler_formats in records.py
PROGRAM_PARAMETERS = 1024  # of an assembly program's own, and of its environment
PROGRAM_MATRICES = 8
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
VERTICES_OF_ALL_INSTANCES = 2**30
EVALUATED_POINTS = 2**20
NURBS_POINTS = 2**22
OBJECT_BYTES = 2**30  # of one buffer, texture image or pixel rectangle
NAMES_PER_CALL = 2**20
