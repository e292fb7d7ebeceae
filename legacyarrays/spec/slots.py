"""The vertex attributes, numbered."""

POSITION = 0
EDGE_FLAG = 1
NORMAL = 2
COLOR = 3
SECONDARY_COLOR = 4
FOG_COORD = 5
INDEX = 6
MATERIAL_NUMBER = 7  # the layer's own: which of a flush's materials a vertex has
VERTEX_NUMBER = MATERIAL_NUMBER  # gives gl_VertexID. A program's own vertex shader has no materials to choose.
TEXCOORD = 8  # one for each unit
GENERIC = 16  # one for each generic attribute
PLACEMENT_NUMBER = GENERIC  # the layer's own. Generic attribute 0 is POSITION, so its place is free.
MATERIAL = 32  # glMaterial inside Begin/End: six properties of the front, then six of the back
COUNT = 44

# Arrays are numbered as the attributes that they give, and ATI_element_array's comes after them.
ELEMENT = 32
ARRAYS = 33

# The slot behind each input location of shaders/fixed.vert. In colour-index mode, INDEX takes the place of COLOR.
BY_LOCATION = (
    POSITION, EDGE_FLAG, NORMAL, COLOR, SECONDARY_COLOR, FOG_COORD, PLACEMENT_NUMBER, MATERIAL_NUMBER,
    *range(TEXCOORD, GENERIC),
)  # fmt: skip

DEFAULT = (0.0, 0.0, 0.0, 1.0)
