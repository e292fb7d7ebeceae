import sys

import numpy as np
import pytest
import trimesh

import legacyarrays
from legacyarrays.errors import SetupError
from legacyarrays.gl import *
from support.scenes import BLUE, GREEN, MODES, RED, SIZE, block, floats

SQUARE = floats((8, 8, 0), (40, 8, 0), (40, 40, 0), (8, 40, 0))
TEXELS = np.array([[(*RED, 255), (*GREEN, 255)], [(*BLUE, 255), (9, 9, 9, 255)]], np.uint8)


def immediate():
    block(GL_QUADS, *SQUARE)


def arrays():
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointerEXT(3, GL_FLOAT, 0, 4, SQUARE)
    glDrawArrays(GL_QUADS, 0, 4)


def elements():
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(3, GL_FLOAT, 0, np.concatenate([SQUARE + 99, SQUARE[::-1]]))
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, np.uint8([7, 6, 5, 4]))


def array_elements():
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(3, GL_FLOAT, 0, SQUARE)
    glBegin(GL_QUADS)
    for index in range(4):
        glArrayElement(index)
    glEnd()


def listed():
    glNewList(1, GL_COMPILE)
    immediate()
    glEndList()
    glCallList(1)


def textured_square():
    glEnable(GL_TEXTURE_2D)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, TEXELS)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glBegin(GL_QUADS)
    for corner in SQUARE:
        glTexCoord2fv((corner[:2] - 8) / 64 + 0.25)
        glVertex3fv(corner)
    glEnd()


@pytest.mark.parametrize("draw", [immediate, arrays, elements, array_elements, listed])
def test_every_way_of_drawing_gives_the_same_triangles_and_still_draws(context, draw):
    glColor3f(1, 0.5, 0)
    glNormal3f(0, 1, 0)
    glTranslatef(1, 2, 0)
    with context.capture() as meshes:
        draw()
    assert context.read_pixels()[..., 0].sum() == 255 * 32 * 32
    immediate()
    (mesh,) = meshes
    assert mesh.mode == GL_TRIANGLES and mesh.material is None and mesh.texture is None
    assert np.array_equal(mesh.positions[mesh.indices], SQUARE[[[0, 1, 2], [0, 2, 3]]])
    assert mesh.colors.tolist() == [[1, 0.5, 0, 1]] * 4 and mesh.normals.tolist() == [[0, 1, 0]] * 4
    assert np.array_equal(mesh.modelview, glGetFloatv(GL_MODELVIEW_MATRIX))
    assert np.array_equal(mesh.projection, glGetFloatv(GL_PROJECTION_MATRIX))


@pytest.mark.parametrize("shading", [GL_SMOOTH, GL_FLAT], ids=repr)
def test_meshes_draw_the_same_picture_in_moderngl(gpu, shading):
    random = np.random.default_rng(1)
    with legacyarrays.headless(SIZE, SIZE) as context, context.capture() as meshes:
        glShadeModel(shading)
        glFrustum(-1, 1, -1, 1, 1, 9)
        glTranslatef(0, 0, -2)
        for mode in reversed(MODES):
            glRotatef(20, 0, 0, 1)
            glBegin(mode)
            for _ in range(6):
                glColor3fv(random.random(3))
                glVertex3fv(random.uniform(-1.2, 1.2, 3) * (1, 1, 0.3))
            glEnd()
        expected = context.read_pixels()[::-1, :, :3].astype(int)
    program = gpu.program(
        "#version 330 core\nuniform mat4 modelview, projection; in vec3 position; in vec4 color; out vec4 shade;"
        "void main() { gl_Position = projection * modelview * vec4(position, 1); shade = color; }",
        "#version 330 core\nin vec4 shade; out vec4 pixel; void main() { pixel = shade; }",
    )
    for mesh in meshes:
        program["modelview"].write(mesh.modelview)
        program["projection"].write(mesh.projection)
        inputs = [(gpu.buffer(mesh.positions), "3f", "position"), (gpu.buffer(mesh.colors), "4f", "color")]
        gpu.vertex_array(program, inputs, gpu.buffer(mesh.indices)).render(mesh.mode)
    drawn = np.frombuffer(gpu.fbo.read(), np.uint8).reshape(expected.shape)
    assert len(meshes) == 10 and expected.any(axis=2).sum() > 500
    assert np.abs(drawn - expected).max() <= 2


def test_neighbours_join_until_the_state_changes(context):
    with context.capture() as meshes:
        for x in range(50):
            glColor3ub(x, 0, 0)
            glRecti(x, 0, x + 1, 1)
        block(GL_LINE_LOOP, *SQUARE)
        glScalef(2, 2, 2)
        block(GL_LINE_LOOP, *SQUARE)
        block(GL_TRIANGLES, (0, 0), (1, 1))
    assert [mesh.indices.shape for mesh in meshes] == [(100, 3), (4, 2), (4, 2)]
    assert meshes[0].positions[meshes[0].indices[-1], 0].min() == 49


def test_materials(context):
    glEnable(GL_LIGHTING)
    glMaterialf(GL_FRONT, GL_SHININESS, 20)
    with context.capture() as meshes:
        glBegin(GL_TRIANGLES)
        for color in (1, 0, 0, 1), (0, 1, 0, 1):
            glMaterialfv(GL_FRONT, GL_DIFFUSE, color)
            for corner in SQUARE[:3]:
                glVertex3fv(corner)
        glEnd()
        glEnable(GL_COLOR_MATERIAL)
        immediate()
    assert [mesh.material.diffuse for mesh in meshes[:2]] == [(1, 0, 0, 1), (0, 1, 0, 1)]
    assert [mesh.material.from_colors for mesh in meshes] == [(), (), ("ambient", "diffuse")]
    assert meshes[0].material.shininess == 20


def test_a_texture_is_copied_as_it_was_at_each_draw(context):
    with context.capture() as meshes:
        textured_square()
        glTranslatef(1, 0, 0)
        immediate()
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, TEXELS[1, 1])
        immediate()
        glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 1, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, np.uint8([77]))
        immediate()
    first, moved, changed, grey = (mesh.texture for mesh in meshes)
    assert first is moved and np.array_equal(first.pixels, TEXELS)
    assert changed.pixels[0, 0].tolist() == [9, 9, 9, 255] and grey.pixels.tolist() == [[[77, 77, 77, 255]]]
    assert (first.min_filter, first.wrap_s, first.environment) == (GL_NEAREST, GL_REPEAT, GL_MODULATE)


def test_texture_coordinates_are_generated_and_transformed(context):
    glEnable(GL_TEXTURE_GEN_S)
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR)
    glMatrixMode(GL_TEXTURE)
    glTranslatef(1, 5, 0)
    with context.capture() as meshes:
        immediate()
    assert meshes[0].texcoords.tolist() == [[9, 5], [41, 5], [41, 5], [9, 5]]


def test_captures_nest_and_selection_is_left_out(context):
    hits = np.zeros(16, np.uint32)
    with context.capture() as outer:
        with context.capture() as inner:
            immediate()
        glSelectBuffer(len(hits), hits)
        glRenderMode(GL_SELECT)
        block(GL_POINTS, (5, 5))
        glRenderMode(GL_RENDER)
        block(GL_LINES, (0, 0), (5, 5))
    assert [mesh.mode for mesh in inner] == [GL_TRIANGLES]
    assert [mesh.mode for mesh in outer] == [GL_TRIANGLES, GL_LINES]


def test_glu_and_glut_shapes(context):
    from legacyarrays import glu, glut

    with context.capture() as sphere:
        glu.gluSphere(glu.gluNewQuadric(), 2, 24, 24)
    with context.capture() as cube:
        glut.glutSolidCube(3)
    volumes = [trimesh.Trimesh(mesh.positions, mesh.indices).volume for (mesh,) in (sphere, cube)]
    assert volumes == pytest.approx([4 / 3 * np.pi * 8, 27], rel=0.03)


def test_gltf_loads_in_an_independent_reader(context, tmp_path):
    with context.capture() as meshes:
        textured_square()
        glDisable(GL_TEXTURE_2D)
        glEnable(GL_LIGHTING)
        glMaterialfv(GL_FRONT, GL_DIFFUSE, (0, 0.5, 1, 1))
        glMultMatrixf(floats((1, 0, 0, 0), (1, 1, 0, 0), (0, 0, 1, 0), (0, 0, -3, 1)))
        glNormal3f(0, 0, 7)
        block(GL_TRIANGLES, (0, 0), (1, 0), (0, 1), (0, 0), (1, 0), (np.nan, 1))
        block(GL_POINTS, (2, 0), (3, 0))
    meshes.save(tmp_path / "scene.glb")
    square, sheared, points = trimesh.load(tmp_path / "scene.glb", process=False).geometry.values()
    assert np.array_equal(square.triangles, SQUARE[[[0, 1, 2], [0, 2, 3]]])
    image = square.visual.material.baseColorTexture
    at_corners = trimesh.visual.uv_to_color(square.visual.uv.round(), image)
    assert at_corners.tolist() == TEXELS[[0, 0, 1, 1], [0, 1, 1, 0]].tolist()
    assert sheared.triangles.tolist() == [[[0, 0, -3], [1, 0, -3], [1, 1, -3]]]
    assert sheared.vertex_normals.tolist() == [[0, 0, 1]] * 3
    assert sheared.visual.material.baseColorFactor.tolist() == [0, 55, 255, 255]  # half of sRGB, as linear
    assert points.vertices.tolist() == [[2, 0, -3], [3, 0, -3]]


def test_a_failed_save_says_why_and_leaves_the_earlier_file(context, tmp_path, monkeypatch):
    path = tmp_path / "scene.glb"
    path.write_text("earlier")
    with context.capture() as meshes:
        pass
    with pytest.raises(ValueError, match="no points, lines or polygons"):
        meshes.save(path)
    with pytest.raises(ValueError, match=r"ends in \.glb"):
        meshes.save(tmp_path / "scene.obj")
    monkeypatch.setitem(sys.modules, "pygltflib", None)
    monkeypatch.delitem(sys.modules, "legacyarrays.context.capture.gltf")
    monkeypatch.delattr(sys.modules["legacyarrays.context.capture"], "gltf")
    with pytest.raises(SetupError, match=r"pip install pygltflib"):
        meshes.save(path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["earlier"]


def test_run_exports_the_last_frame(python, tmp_path):
    source = """
        import legacyarrays
        from legacyarrays.gl import *

        context = legacyarrays.window(32, 32)
        glMatrixMode(GL_PROJECTION)
        glFrustum(-2, 2, -1, 1, 1, 10)
        for frame in context.frames():
            glRecti(0, 0, frame + 1, 1)
    """
    python("-m", "legacyarrays", "run", "--headless", "--frames", 3, "--export", "a.glb", "program.py", source=source)
    scene = trimesh.load(tmp_path / "a.glb")
    (mesh,) = scene.geometry.values()
    assert len(mesh.faces) == 2 and mesh.area == 3
    assert scene.camera.fov[1] == pytest.approx(90)
