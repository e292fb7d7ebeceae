"""The GL commands implemented in Python, which run too seldom to need the core. They follow the C prototypes.

Importing a module of commands registers them in the table.
"""

import legacyarrays.commands.array_pointers
import legacyarrays.commands.buffers
import legacyarrays.commands.cold_calls
import legacyarrays.commands.debug
import legacyarrays.commands.evaluators
import legacyarrays.commands.framebuffers.blits
import legacyarrays.commands.framebuffers.framebuffer
import legacyarrays.commands.framebuffers.framebuffer_objects
import legacyarrays.commands.framebuffers.framebuffer_queries
import legacyarrays.commands.framebuffers.renderbuffers
import legacyarrays.commands.object_buffers
import legacyarrays.commands.pixel_buffers
import legacyarrays.commands.pixels.pixel_rectangles
import legacyarrays.commands.pixels.pixel_state
import legacyarrays.commands.queries
import legacyarrays.commands.query_objects
import legacyarrays.commands.rasterization
import legacyarrays.commands.samplers
import legacyarrays.commands.shaders.assembly
import legacyarrays.commands.shaders.captured_varyings
import legacyarrays.commands.shaders.generic_attributes
import legacyarrays.commands.shaders.shader_objects
import legacyarrays.commands.shaders.shader_queries
import legacyarrays.commands.shaders.uniform_blocks
import legacyarrays.commands.syncs
import legacyarrays.commands.textures.mipmaps
import legacyarrays.commands.textures.texture_images
import legacyarrays.commands.textures.texture_objects
import legacyarrays.commands.textures.texture_queries
import legacyarrays.commands.textures.texture_storage
import legacyarrays.commands.uniforms
import legacyarrays.commands.upcalls
from legacyarrays.commands.table import COMMANDS, add_aliases

add_aliases()

__all__ = ["COMMANDS"]
