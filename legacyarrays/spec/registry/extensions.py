"""The extensions that the layer implements. tools/generate_registry.py takes their tokens and prototypes."""

FIXED_FUNCTION = """
ANGLE_client_arrays ARB_depth_texture ARB_multisample ARB_multitexture ARB_occlusion_query ARB_point_parameters
ARB_point_sprite ARB_shadow ARB_texture_border_clamp ARB_texture_compression ARB_texture_cube_map ARB_texture_env_add
ARB_texture_env_combine ARB_texture_env_crossbar ARB_texture_env_dot3 ARB_texture_mirrored_repeat
ARB_texture_non_power_of_two ARB_texture_rectangle ARB_transpose_matrix ARB_vertex_buffer_object ARB_window_pos
ATI_element_array ATI_vertex_array_object EXT_abgr EXT_bgra EXT_blend_color EXT_blend_equation_separate
EXT_blend_func_separate EXT_blend_minmax EXT_blend_subtract EXT_compiled_vertex_array EXT_copy_texture
EXT_draw_range_elements EXT_fog_coord EXT_multi_draw_arrays EXT_packed_pixels EXT_point_parameters EXT_rescale_normal
EXT_secondary_color EXT_separate_specular_color EXT_shadow_funcs EXT_stencil_wrap EXT_subtexture EXT_texture
EXT_texture3D EXT_texture_env_add EXT_texture_env_combine EXT_texture_lod_bias EXT_texture_object EXT_vertex_array
NV_blend_square NV_texgen_reflection NV_texture_env_combine4 SGIS_generate_mipmap SGIS_texture_edge_clamp
SGIS_texture_lod EXT_framebuffer_blit EXT_framebuffer_multisample EXT_framebuffer_object EXT_packed_depth_stencil
ARB_framebuffer_object
"""

# What a context that reports OpenGL 2.1 has besides.
PROGRAMMABLE = """
ARB_draw_buffers ARB_fragment_shader ARB_half_float_pixel ARB_pixel_buffer_object
ARB_shader_objects ARB_shader_texture_lod ARB_shading_language_100 ARB_texture_float ARB_texture_rg
ARB_vertex_array_object ARB_vertex_shader EXT_pixel_buffer_object EXT_texture_sRGB
"""

# Offered only where the driver has them.
FROM_DRIVER = "EXT_texture_compression_s3tc EXT_texture_filter_anisotropic"


def full_names(names: str) -> tuple[str, ...]:
    return tuple(f"GL_{name}" for name in names.split())


ALL = full_names(f"{FIXED_FUNCTION} {PROGRAMMABLE} {FROM_DRIVER}")
