"""The structs that the core and Python both see. The C declarations and the ctypes classes are made from these.

A member is its type and its name, with a length in brackets if it is an array. The type is a letter of the struct
module, or the name of an earlier struct.
"""

from typing import NamedTuple

from legacyarrays.spec import limits, slots, switches, table

_MATRICES = 2 + limits.TEXTURE_UNITS + 1 + limits.PROGRAM_MATRICES

_TEXT = {
    "stats": """
        q draw_calls, bytes_cached, bytes_streamed, cache_hits, cache_misses, cache_evictions, programs_compiled
        q flushes, python_calls
    """,
    # Whether each of spec/switches.py is on.
    "switches": f"""
        i {", ".join(switches.SWITCHES)}
    """,
    "settings": """
        switches uses
        i client_arrays, raises_errors
        i deferring             # work may wait for a flush
        i is_guest              # other code uses the driver's context too
        i shows_front           # Python hears of each glFlush while the front buffer is drawn to
        i watches_flushes       # or of every one
        i splits_quads_as_flat
        i load_per_flush        # for la_pace_driver; 0 on a GPU
        i buffer_texture_bytes  # of the largest
        i largest_viewport[2], window_extent
        f largest_anisotropy    # 0 without the extension
        i texture_units, uniform_bindings, uniform_alignment  # that programs have
        i program_budget
        q cache_budget
    """,
    # Python keeps all but the framebuffer and its attachments up to date. The core asks for those before it draws.
    "target": f"""
        I framebuffer
        i attachment_count
        I attachments[{limits.DRAW_BUFFERS}]
        i color_index, depth_bits, stencil_bits, accum_bits, samples
        i size[2]               # a window's may be out of date
        i floating              # some colour buffer is
        i signed_or_float       # some can hold values outside 0 to 1
        i integer               # the first draw buffer is
        i narrow                # it is a window with 8-bit colours
        i follows_textures      # the parameters of a texture decide whether it is complete
        I attached              # a bit for each colour attachment of a framebuffer object that has an image
        I integer_attachments   # and for each that holds integers
        i has_legacy_colors     # some colour buffer is alpha, luminance or intensity
    """,
    # A framebuffer object, or the window. The last three are out of date while it is bound.
    "framebuffer_facts": f"""
        i is_current            # Python has seen every change to it
        i status                # or 0 if only Python can say
        i is_described          # all of `target` holds, for these draw buffers
        target target
        i draw_buffer[{1 + limits.DRAW_BUFFERS}]  # a count, and then the buffers
        i read_buffer
    """,
    # The program's buffer for selection or feedback.
    "output": """
        P data
        q size
        q used                  # past the size once the buffer has overflowed
        i type                  # of feedback
        i is_given
    """,
    "common": f"""
        I dirty
        i in_block              # a glBegin has been executed, and no glEnd yet
        i compiling             # commands become steps of a list, and are not executed
        i render_mode
        i has_sink              # Python takes all geometry, in the place of the GPU
        I list_name             # of the list being compiled, or 0
        i error                 # what glGetError will give
        i error_is_new          # it has not been offered to a Python program yet
        i error_is_pythons      # or else the next three describe it
        i error_is_bounds
        B error_call[48], error_text[400]
        q cache_used
        I queued_textures[{limits.DRIVER_TEXTURE_UNITS}]  # for each unit, a bit for each binding that the queue changes
        i queued_blocks         # how many bindings of uniform blocks it changes, past the layer's own
        i queued_capture        # whether it changes those of transform feedback
        i queued_framebuffer    # whether the queue binds one
        d matrices[{_MATRICES}][16]     # the top of each stack, as core/state/context.h numbers them
        stats stats
        settings settings
        target target
        output selection, feedback
        I active_queries[{len(table.QUERY_TARGETS)}]
        I drawn_framebuffer, read_framebuffer  # the program's names
        framebuffer_facts window
        i reads_other_window    # than the one that is drawn into
    """,
    "evaluator_map": """
        d domain[4]
        i orders[2]             # a map of one dimension has a v order of 1
        i size                  # of a point
    """,
    "sampling": """
        H complete, base_format, compares, anisotropic
        H clamped[3]            # GL_CLAMP with a linear filter, which core wrapping lacks
        H rim_wraps[3]          # the wrap modes, if the shader must apply them to reach border texels
    """,
    "texture_parameters": """
        i min_filter, mag_filter, wraps[3], base_level, max_level, depth_mode, compare_mode, compare_func
        i generate_mipmap, swizzle[4]
        i border_type           # unless it is GL_FLOAT, the border colour holds the bits of integers
        f border_color[4], priority, min_lod, max_lod, lod_bias, max_anisotropy
    """,
    "texture_facts": """
        I name
        i target, deleted
        i immutable_levels      # 0 unless glTexStorage has made it
        I driver_name
        I rim_name              # of the driver's texture that holds the base level with its border
        texture_parameters parameters
        sampling sampling
    """,
    "buffer_facts": """
        I name
        i usage, access, mapped, deleted
        i access_flags
        q size, map_offset, map_length
    """,
    "assembly_facts": """
        I name
        i target, deleted
    """,
    "program_facts": """
        I name
        i users, deleted
    """,
    "executable_facts": f"""
        i has_vertex_stage, has_fragment_stage, takes_varyings, has_flat_varyings
        i has_geometry_stage, geometry_input, geometry_output
        i block_count           # of its own uniform blocks
        i capture_count         # the buffers that transform feedback writes
        i capture_strides[{limits.CAPTURE_BUFFERS}]  # the bytes of a vertex in each
        i most_corners          # of the primitives that the layer's geometry shader can take: 0, 2 or 3
        i clips_itself, writes_point_size, reads_materials, reads_point_coord, reads_fog, reads_secondary_color
        I coordinates           # a bit for each unit whose coordinates the fragment shader reads
        i reads_color, reads_vertex_id, reads_primitive_id
        Q attributes            # a bit for each slot that the vertex shader reads
    """,
    "uniform": """
        i letter                # f, i, I, or b for booleans
        i rows, columns, length, is_array, type
        i target                # of a sampler
        i offset                # of its values
        B name[64]
        i is_formatted          # a sampler that has a place in sampler_formats
    """,
    "variant_facts": f"""
        I driver_name
        i input_count
        B locations[{limits.GENERIC_ATTRIBUTES}], slots[{limits.GENERIC_ATTRIBUTES}]
        B letters[{limits.GENERIC_ATTRIBUTES}]  # i or I for an input of integers, and else 0
    """,
    "pointer_facts": """
        i size, type, normalized, stride, static_count
        i is_bgra, is_integer
        I divisor
        i lock_first, lock_count
        i enabled
        i is_object             # the buffer is ATI_vertex_array_object's
        I buffer_name
        Q address               # or the offset in the buffer
        Q data                  # where its first element lies
        q extent                # the bytes from there on, or -1 if that is unknown
        q serial                # of the call that specified it
    """,
    "format": f"""
        Q slots                 # a bit for each that the vertices have
        i stride                # in floats
        B sizes[{slots.COUNT}], offsets[{slots.COUNT}]
    """,
    "geometry": """
        format format
        i vertex_count, block_count, element_count
        P vertices
        P blocks                # of mode, first and count, which are counted in the elements if there are any
        P elements
        P inherited             # for each slot, how many of the first vertices take its current value; or null
    """,
    "combiner": """
        H function
        H biased                # a half is taken from the result
        H sources[4]            # a token, or 1 + n for the texel of the nth unit in use
        H operands[4], scale
    """,
    "unit_key": """
        H number, target, compares, generation[4], clamped[3], rim_wraps[3], sprite, lod_biased
        H clamps_slopes         # the level of detail comes from the clamped coordinates
        combiner rgb, alpha
    """,
    "lighting_key": """
        H normal_scaling, lighting
        H lights, positional, spots, glossy  # a bit for each light
        H attenuated            # any positional one is
        H tracked[2], local_viewer, two_sided, separate_specular
    """,
    "raster_key": """
        H outputs, color_index, corners, pixel_source, flat, fog_mode, fog_from_coord, color_sum, alpha_func
        H clip_planes           # a bit for each
        H disabled_distances    # a bit for each disabled plane, if the program's own shader writes gl_ClipDistance
        H widened               # the driver's viewport is larger than the program's: see draw/driver_state.h
        H multisampled, point_attenuation, point_smooth, sprite_origin
        H line_smooth, line_stipple, stipple_phases, polygon_stipple
        H expanded              # by shaders/primitives.geom, which the next seven are for
        H thin_lines, clockwise
        H front_mode, back_mode # 0 if culled
        H front_offset, back_offset, depth_bits
        H clamps_outputs, sizes_points  # of a program's own shaders
        H unclamped_colors, unclamped_fragments, first_provokes, depth_clamped
        H captures              # transform feedback is active
        H primitive_parts       # 1 if two triangles make one of the program's primitives, and 2 if all do
        H vertex_materials      # each vertex chooses its material
        H placed                # and its placement
    """,
    "program_key": f"""
        q executable            # stands for the serial numbers of the program and the assembly programs in use, or is 0
        Q sampler_formats       # four bits for each sampler that needs them: see core/draw/shaders.h
        lighting_key lighting
        raster_key raster
        H unit_count
        unit_key units[{limits.TEXTURE_UNITS}]
    """,
}


class Member(NamedTuple):
    type: str
    name: str
    lengths: tuple[int, ...]


def _members(text: str) -> list[Member]:
    members = []
    for line in text.strip().splitlines():
        kind, _, declarators = line.partition("#")[0].strip().partition(" ")
        for declarator in declarators.split(","):
            name, *lengths = declarator.strip().replace("]", "").split("[")
            members.append(Member(kind, name, tuple(map(int, lengths))))
    return members


RECORDS = {name: _members(text) for name, text in _TEXT.items()}

# The kinds of object that Python can hold a handle to.
OBJECT_KINDS = (
    "python", "storage", "group", "texture", "buffer", "program", "executable", "variant", "mesh", "glyph", "list",
    "arrays", "assembly",
)  # fmt: skip
# The tables of names in the core. Those before the vertex arrays belong to the share group.
NAME_TABLES = (
    "textures", "buffers", "object_buffers", "programs", "lists", "samplers", "assemblies", "vertex_arrays", "queries",
    "framebuffers",
)  # fmt: skip
