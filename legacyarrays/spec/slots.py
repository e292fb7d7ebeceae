"""The vertex attributes, numbered. A slot below GENERIC is also the attribute's location in the shaders."""

POSITION = 0
EDGE_FLAG = 1
NORMAL = 2
COLOR = 3
SECONDARY_COLOR = 4
FOG_COORD = 5
INDEX = 6
TEXCOORD = 8  # one for each unit
GENERIC = 16  # one for each generic attribute; attribute 0 is POSITION
MATERIAL = 32  # glMaterial inside Begin/End: six properties of the front, then six of the back
ELEMENT = 44  # glArrayElement: not a value but the index of one
COUNT = ELEMENT

_INITIAL = {
    EDGE_FLAG: (1.0, 0.0, 0.0, 1.0),
    NORMAL: (0.0, 0.0, 1.0, 1.0),
    COLOR: (1.0, 1.0, 1.0, 1.0),
    INDEX: (1.0, 0.0, 0.0, 1.0),
}
DEFAULT = (0.0, 0.0, 0.0, 1.0)
INITIAL_VALUES: list[tuple[float, ...]] = [_INITIAL.get(slot, DEFAULT) for slot in range(COUNT)]
