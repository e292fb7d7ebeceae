"""The groups of state that a draw prepares as a whole. A change of state marks the groups that it touches."""

# Uniform blocks
MODELVIEW = 1 << 0
PROJECTION = 1 << 1
LIGHTS = 1 << 2
MATERIAL = 1 << 3
UNITS = 1 << 4
SCENE = 1 << 5
# The parts of the shader key
LIGHTING_KEY = 1 << 6
TEXTURING_KEY = 1 << 7
RASTER_KEY = 1 << 8
# The driver's own state
TEXTURES = 1 << 9
FRAMEBUFFER = 1 << 10
VIEWPORT = 1 << 11
SCISSOR = 1 << 12
MASKS = 1 << 13
DEPTH = 1 << 14
STENCIL = 1 << 15
BLEND = 1 << 16
POLYGON = 1 << 17
MULTISAMPLE = 1 << 18
# Those of the program object in use
UNIFORMS = 1 << 19
# Python has to tell the core again what is drawn into.
TARGET = 1 << 20
# More of the driver's state: what acts only on the program's own draws and clears, and what programs seldom change
CONDITIONS = 1 << 21
RARE_SWITCHES = 1 << 22
# An assembly program has been enabled or disabled.
STAGES = 1 << 23

ALL = (1 << 24) - 1
PLACEMENT = MODELVIEW | PROJECTION
BLOCKS = LIGHTS | UNITS | SCENE
KEYS = LIGHTING_KEY | TEXTURING_KEY | RASTER_KEY
CLEAR_STATE = FRAMEBUFFER | SCISSOR | MASKS | DEPTH | STENCIL | CONDITIONS
DRIVER_STATE = CLEAR_STATE | VIEWPORT | BLEND | POLYGON | MULTISAMPLE | RARE_SWITCHES
