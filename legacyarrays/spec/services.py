"""What Python and the core ask of each other, besides GL commands.

In a signature a type is "int", "real", "memory", or one of spec.records.OBJECT_KINDS. Python sees an object as a
handle, whose bytes are the struct that its kind shows. The type "python" takes a handle or any other Python object.
"""

# What Python's own commands ask of the core. Each is a handler in core/services/, and works in every mode.
SERVICES = {
    # The queue
    "run_queue": "void()",  # the core's part of a flush
    "is_idle": "int()",
    "close_batch": "int()",  # queues the last draws; gives whether the queue holds calls of Python's
    "flush_if_full": "void()",  # call after queueing work
    "queue_python": "void(python call, int bytes)",  # `call()` runs in its turn; it holds that many bytes till then
    # `function` is a place in core_calls.SETTINGS, and `part` the face, output or target that its first argument names.
    "queue_setting": "void(int function, int part, real a, real b, real c, real d, real e)",
    "queue_enable": "void(int capability, int on)",
    "queue_texture": "void(int unit, int target, int name)",  # and the unit becomes the active one
    "queue_texture_deletion": "void(int name)",
    "queue_program": "void(int name)",
    "forget_driver_state": "void()",  # after other code has used the driver's context
    "forget_framebuffers": "void()",  # after a queued Python call that deletes one
    "send_state": "void(int groups)",  # of dirty.DRIVER_STATE
    "bypass_fragment_tests": "void()",
    "prepare_rectangles": "int(int source)",  # GL_BITMAP, GL_COLOR, GL_DEPTH or GL_STENCIL; the program, or 0
    "draw_rectangle": "void(memory bounds)",  # see core/draw/rectangles.h
    "cover_viewport": "void()",  # draws three vertices with no arrays, with the program that was last queued
    "release_context": "void()",  # queues the deletion of all that the core holds on the GPU for this context alone
    # Names. `table` is a place in records.NAME_TABLES.
    "generate_names": "int(int table, int count)",  # the first of them
    "has_name": "int(int table, int name)",  # reserved or in use
    "find_name": "python(int table, int name)",  # or None
    "enter_name": "void(int table, int name, python object)",
    "release_name": "python(int table, int name)",
    "list_names": "storage(int table)",  # as uint32
    "delete_query": "void(int name)",
    # Textures, which show texture_facts. glBindTexture makes them, with no peer.
    "make_texture": "texture(int target)",
    "bound_texture": "texture(int unit, int target)",  # unit -1 is the active one, and -2 gives the default texture
    # Fills in the texture_parameters of the unit's sampler, or else the texture's. Gives whether it is then complete.
    "sampled_with": "int(int unit, texture texture, memory parameters)",
    # The description is a la_level of core/state/objects.h.
    "define_level": "void(texture texture, int face, int level, memory description)",
    "is_complete": "int(texture texture, int mipmapped)",
    "transfers_colors": "int()",  # whether pixel transfer acts on them
    "name_texture": "int(texture texture)",  # its name on the driver, which this makes if need be
    "settle_texture": "int(texture texture)",  # the same, and queues its parameters
    "discard_texture": "void(texture texture)",  # marks it deleted, unbinds it, and queues its deletion
    "attach_buffer": "void(texture texture, buffer buffer, int format, int base_format)",  # the buffer may be None
    "texture_buffer": "buffer(texture texture)",  # or None
    "delete_sampler": "void(int name)",
    # Framebuffers. The names are the program's.
    "make_framebuffer": "storage(int name)",  # shows framebuffer_facts; release_name deletes it
    "bind_framebuffers": "void(int drawn, int read)",
    "queue_blit": "void(memory arguments)",  # glBlitFramebuffer's, as int32
    # Buffers, which show buffer_facts. glBindBuffer makes them. Python writes `name`.
    "make_buffer": "buffer(int size, memory data, int usage)",
    "bound_buffer": "buffer(int target)",  # or None
    "buffer_storage": "storage(buffer buffer)",  # waits for transform feedback, if that has written to it
    "update_buffer": "void(buffer buffer, int offset, int size, memory data)",  # checked as glBufferSubData is
    "send_buffer": "void(buffer buffer)",  # after Python has written to its storage
    "discard_buffer": "void(buffer buffer)",  # marks it deleted, unbinds it, and queues its deletion
    # Arrays
    "describe_pointer": "python(int slot, memory facts)",  # fills pointer_facts; gives its buffer, or memory's owner
    "bound_vertex_arrays": "int()",
    "client_unit": "int()",  # glGet gives it too, but not between Begin and End
    "check_arrays": "void(int start, int stop)",  # as a draw of those elements would
    # Programs, which show program_facts. `users` counts the contexts that have one in use.
    "make_program": "program(int name)",
    # Takes executable_facts, an array of `uniform` and their first values. Locations count the elements of all in
    # order. The handle shows the values.
    "make_executable": "executable(memory facts, memory uniforms, memory values)",
    "link_program": "void(program program, executable executable)",  # None if the link has failed
    "forget_variants": "void(executable executable)",  # deletes those of this context
    "program_in_use": "int()",
    "samplers_conflict": "int(executable executable)",
    "bind_block": "void(executable executable, int index, int binding)",
    "enter_location": "void(executable executable, int kind, memory name, int location)",  # of a uniform or an input
    "is_capturing": "int(program program)",  # whether transform feedback is active with it or, for None, with any
    # Assembly programs, which show assembly_facts. glBindProgramARB makes them.
    "bound_assembly": "assembly(int target)",
    "load_assembly": "void(assembly assembly, executable executable)",  # see core/state/stages.h for its uniforms
    "discard_assembly": "void(assembly assembly)",  # marks it deleted, and unbinds it
    # Geometry. A mesh shows `geometry`.
    "current_values": "void(memory values)",  # four floats for each slot, with the materials
    # `sizes` has a byte for each slot. Vertices are floats in the order of slots, blocks are int32 mode, first and
    # count, and elements are uint32 or None.
    "make_mesh": "mesh(memory sizes, memory vertices, memory blocks, memory elements)",
    "render_mesh": "void(mesh mesh)",  # past any sink
    # Four doubles for each vertex: the colour or index of a face, or the coordinates of a unit such as GL_TEXTURE0.
    "shade_mesh": "storage(mesh mesh, int face_or_unit, int indexed)",
    "describe_primitives": "storage(memory blocks)",  # a la_primitive of core/draw/primitives.h for each
    "feed_raster_position": "void(int token)",
    "evaluator_map": "storage(int target)",  # shows evaluator_map, and then four doubles for each point
    "make_glyph": "glyph(int width, int height, memory pixels)",  # a byte for each; at most 128 by 128
    # Modes
    "catch_up": "void()",  # under GL_COMPILE_AND_EXECUTE, executes what has been recorded
    "drop_unfinished": "void()",  # an open block, and a list that is being compiled
    "set_tracing": "void(int on)",
}
# These behave as GL commands do, and become steps while a list is compiled.
STEPS = {
    "set_attribute": "void(int slot, int x, int y, int z, int w)",  # each is 32 bits. The position makes a vertex.
    "draw_mesh": "void(mesh mesh, int keep)",  # `keep` asks for it to stay on the GPU
    "draw_stroke": "void(mesh mesh, real advance)",  # the mesh may be None
    "draw_glyph": "void(glyph glyph, real x, real y, real advance_x, real advance_y)",  # as glBitmap; it may be None
    "run_python": "void(python call)",
    "fail": "void(int code, memory reason, int command)",  # `command` is the number of the call to blame, or -1
    "nothing": "void()",
}
IN_BLOCK_STEPS = ("set_attribute", "run_python", "fail")

# What the core asks of Python. commands/upcalls.py answers each, and fails by raising.
UPCALLS = {
    "flush": "",
    "run": "python call",  # a queued call, a step of a list, or a variant's peer
    # Fills `answer` with doubles: how many values there are, whether they are whole numbers, and at most 16 values.
    "query": "int name, memory answer",
    "describe_target": "",  # fills common.target for the draw buffers, or raises if nothing can be drawn there
    # glPopAttrib has restored the buffers, which the framebuffer may lack. These are the ones from before.
    "check_buffers": "memory draw_buffer, int read_buffer",
    "clear_accum": "",
    # Fills the variant's variant_facts, and an int32 for each uniform of the three executables, which may be None. Its
    # peer is the call that deletes it.
    "compile_variant": "variant variant, memory key, memory locations, "
    "executable vertex_assembly, executable fragment_assembly, executable program",
    "make_rim": "texture texture",  # sets its rim_name
    "left_program": "int name",  # a deleted program has lost its last user
    "sink": "mesh mesh",
    # These two come only while there is a sink. A glyph has a byte for each pixel.
    "cleared": "int mask, real red, real green, real blue, real alpha, real depth, int stencil",
    "drawing_glyph": "memory pixels, int width, real left, real bottom",
    "flushed": "",  # after glFlush or glFinish, if the settings ask for that
    "slip": "memory reason, memory remedy, memory call",  # see slips.meet. The three are text.
    "debug_error": "int code, memory call, memory text",  # for each error while GL_DEBUG_OUTPUT is on
    "report_error": "python error",  # the same for one that Python has raised inside the core
    "drawn": "int start, int stop",  # the elements that an array draw has used, while calls are traced
}
