"""The extensions that the layer implements. tools/generate_registry.py takes their tokens and prototypes."""

# Each is listed from the version that was the newest when it came out. A few that old programs do well with, such as
# framebuffer objects, are listed a version early.
_SINCE = {
    (1, 1): """
        EXT_abgr EXT_bgra EXT_blend_color EXT_blend_minmax EXT_blend_subtract
        EXT_compiled_vertex_array EXT_copy_texture EXT_draw_range_elements EXT_packed_pixels EXT_point_parameters
        EXT_rescale_normal EXT_separate_specular_color EXT_subtexture EXT_texture EXT_texture3D EXT_texture_edge_clamp
        EXT_texture_object EXT_vertex_array SGIS_generate_mipmap SGIS_texture_border_clamp SGIS_texture_edge_clamp
        SGIS_texture_lod
    """,
    (1, 2): """
        ARB_multisample ARB_multitexture ARB_texture_border_clamp ARB_texture_compression ARB_texture_cube_map
        ARB_texture_env_add ARB_texture_env_combine ARB_texture_env_crossbar ARB_texture_env_dot3 ARB_transpose_matrix
        EXT_blend_func_separate EXT_fog_coord EXT_multi_draw_arrays EXT_secondary_color EXT_stencil_wrap
        EXT_texture_compression_s3tc EXT_texture_cube_map EXT_texture_env_add EXT_texture_env_combine
        EXT_texture_filter_anisotropic EXT_texture_lod_bias IBM_texture_mirrored_repeat NV_blend_square
        NV_texgen_reflection NV_texture_env_combine4 NV_texture_rectangle
    """,
    (1, 3): """
        ARB_depth_texture ARB_point_parameters ARB_shadow ARB_texture_mirrored_repeat ARB_window_pos ATI_element_array
        ATI_vertex_array_object EXT_shadow_funcs NV_depth_clamp NV_packed_depth_stencil
    """,
    (1, 4): """
        ARB_fragment_program ARB_vertex_buffer_object ARB_vertex_program ATI_draw_buffers EXT_texture_rectangle
        NV_primitive_restart
    """,
    (1, 5): """
        ANGLE_client_arrays ARB_fragment_program_shadow ARB_fragment_shader ARB_framebuffer_object ARB_occlusion_query
        ARB_point_sprite ARB_shader_objects ARB_shading_language_100 ARB_texture_non_power_of_two
        ARB_texture_rectangle ARB_vertex_shader EXT_blend_equation_separate EXT_framebuffer_blit
        EXT_framebuffer_multisample EXT_framebuffer_object EXT_packed_depth_stencil
    """,
    (2, 0): """
        ARB_color_buffer_float ARB_draw_buffers ARB_half_float_pixel ARB_pixel_buffer_object ARB_texture_float
        ATI_texture_float EXT_gpu_program_parameters EXT_pixel_buffer_object EXT_texture_sRGB EXT_timer_query
    """,
    (2, 1): """
        ARB_shader_texture_lod ARB_texture_rg ARB_vertex_array_object EXT_draw_buffers2 EXT_draw_instanced
        EXT_framebuffer_sRGB EXT_gpu_shader4 EXT_packed_float EXT_texture_array EXT_texture_buffer_object
        EXT_texture_compression_rgtc EXT_texture_integer EXT_texture_shared_exponent EXT_transform_feedback
        NV_conditional_render
    """,
    (3, 0): """
        ARB_depth_buffer_float ARB_draw_instanced ARB_framebuffer_sRGB ARB_half_float_vertex ARB_instanced_arrays
        ARB_map_buffer_range ARB_texture_buffer_object ARB_texture_compression_rgtc EXT_texture_swizzle
        EXT_vertex_array_bgra
    """,
    (3, 1): """
        ARB_compatibility ARB_copy_buffer ARB_uniform_buffer_object EXT_provoking_vertex EXT_texture_snorm
    """,
    (3, 2): """
        ARB_depth_clamp ARB_draw_elements_base_vertex ARB_fragment_coord_conventions ARB_provoking_vertex
        ARB_seamless_cube_map ARB_sync ARB_texture_multisample ARB_vertex_array_bgra
    """,
    (3, 3): """
        ARB_blend_func_extended ARB_debug_output ARB_explicit_attrib_location ARB_occlusion_query2 ARB_sampler_objects
        ARB_shader_bit_encoding ARB_texture_rgb10_a2ui ARB_texture_storage ARB_texture_swizzle ARB_timer_query
        ARB_vertex_type_2_10_10_10_rev KHR_debug
    """,
}

# The first version that lists each. The oldest come first, for programs that keep only the start of the string.
SINCE = {f"GL_{name}": version for version, names in _SINCE.items() for name in names.split()}
ALL = tuple(SINCE)
# Names of OpenGL 3.3's commands in extensions that the layer does not have whole.
OTHER_ALIASES = ("glFramebufferTextureARB", "glFramebufferTextureEXT", "glFramebufferTextureLayerARB")
