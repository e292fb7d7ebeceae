"""How large an assembly program may be."""

from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL

TEXT_BYTES = 2**20
INSTRUCTIONS = 4096
ARRAY_ELEMENTS = 2**16  # of all a program's arrays together, since a few bytes of text can declare a thousand

_OF_BOTH = {"instructions": INSTRUCTIONS, "temporaries": 256, "parameters": limits.PROGRAM_PARAMETERS}
# The most of each thing that OpenGL counts. Spelt in capitals, these are the words in glGetProgramivARB's tokens.
RESOURCES = {
    GL.VERTEX_PROGRAM_ARB: _OF_BOTH | {"attribs": limits.GENERIC_ATTRIBUTES, "address_registers": 1},
    GL.FRAGMENT_PROGRAM_ARB: _OF_BOTH
    | {"attribs": 4 + limits.TEXTURE_UNITS, "address_registers": 0}
    | dict.fromkeys(("alu_instructions", "tex_instructions", "tex_indirections"), INSTRUCTIONS),
}
