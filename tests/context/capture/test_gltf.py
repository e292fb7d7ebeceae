"""Cameras, lights and materials in glTF. The file is read by the specification, not by the library that wrote it."""

import json
import math
import struct

import numpy as np
import pytest
import trimesh

from legacyarrays.gl import *
from legacyarrays.glu import gluLookAt, gluPerspective
from support.scenes import block

TRIANGLE = (0, 0, -3), (1, 0, -3), (0, 1, -4)


@pytest.fixture
def saved(context, tmp_path):
    """Draws the triangle after each change of state. Gives the file's JSON, and its meshes as trimesh reads them."""

    def save(*changes):
        with context.capture() as meshes:
            for change in changes or [lambda: None]:
                change()
                block(GL_TRIANGLES, *TRIANGLE)
        meshes.save(tmp_path / "scene.glb")
        data = (tmp_path / "scene.glb").read_bytes()
        document = json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]], parse_constant=pytest.fail)
        return document, list(trimesh.load(tmp_path / "scene.glb", process=False).geometry.values())

    return save


def project(*calls):
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    for function, *arguments in calls:
        function(*arguments)
    glMatrixMode(GL_MODELVIEW)


def seen_by_camera(document, points):
    """In normalized device coordinates."""
    (node,) = (each for each in document["nodes"] if "camera" in each)
    placed = np.reshape(node.get("matrix", np.eye(4)), (4, 4))
    assert np.allclose(placed[:3, :3] @ placed[:3, :3].T, np.eye(3)) and np.linalg.det(placed) > 0
    x, y, z, _ = (np.pad(points, [(0, 0), (0, 1)], constant_values=1) @ np.linalg.inv(placed)).T
    camera = document["cameras"][node["camera"]]
    lens = camera[camera["type"]]
    near, far = lens["znear"], lens["zfar"]
    assert 0 <= near < far
    if camera["type"] == "orthographic":
        assert lens["xmag"] > 0 and lens["ymag"] > 0
        return np.transpose([x / lens["xmag"], y / lens["ymag"], (2 * z + far + near) / (near - far)])
    high = math.tan(lens["yfov"] / 2)
    return np.transpose(
        [x / high / lens["aspectRatio"], y / high, ((far + near) * z + 2 * far * near) / (near - far)] / -z
    )


LOOK = gluLookAt, 1, 2, 3, 0, 0, -3, 0.1, 1, 0
PROJECTIONS = {
    "centred box": [(glOrtho, -2, 2, -1, 1, 1, 9)],
    "pixels": [(glOrtho, 0, 640, 0, 480, -10, 10)],
    "pixels from the top": [(glOrtho, 0, 640, 480, 0, -10, 10)],
    "from behind": [(glOrtho, 3, -2, 0, 4, 10, -10)],
    "turned box": [(glOrtho, -2, 3, -1, 4, 1, 20), LOOK],
    "perspective": [(gluPerspective, 50, 1.5, 1, 20)],
    "turned perspective": [(gluPerspective, 50, 1.5, 1, 20), LOOK, (glScalef, 2, 2, 2)],
    "mirrored perspective": [(glFrustum, 1, -1, -1, 1, 1, 20)],
}


@pytest.mark.parametrize("name", PROJECTIONS)
def test_the_camera_sees_what_the_projection_saw(saved, name):
    project(*PROJECTIONS[name])
    clip = np.pad(TRIANGLE, [(0, 0), (0, 1)], constant_values=1) @ glGetFloatv(GL_PROJECTION_MATRIX)
    document, (mesh,) = saved()
    assert document["cameras"][0]["type"] == ("perspective" if "perspective" in name else "orthographic")
    assert seen_by_camera(document, mesh.triangles[0]) == pytest.approx(clip[:, :3] / clip[:, 3:], abs=1e-5)


def test_a_frustum_that_is_off_centre_is_widened(saved):
    project((glFrustum, -1, 3, -2, 1, 1, 20))
    lens = saved()[0]["cameras"][0]["perspective"]
    assert (math.tan(lens["yfov"] / 2), lens["aspectRatio"]) == pytest.approx((2, 1.5))


def test_each_projection_has_one_camera_with_the_perspective_first(saved):
    flat, deep = (lambda name=name: project(*PROJECTIONS[name]) for name in ("pixels", "perspective"))
    assert [each["type"] for each in saved(flat, deep, flat)[0]["cameras"]] == ["perspective", "orthographic"]


def test_the_flat_camera_that_shows_most_comes_first(saved):
    backdrop, main = (lambda name=name: project(*PROJECTIONS[name]) for name in ("centred box", "pixels"))
    assert [each["orthographic"]["xmag"] for each in saved(backdrop, main, main)[0]["cameras"]] == pytest.approx(
        [320, 2]
    )


@pytest.mark.parametrize(
    "calls",
    [
        [],
        [(glScalef, 1, 0, 1)],
        [(glScalef, np.nan, 1, 1)],
        [(glMultMatrixf, [1, 0, 0, 0, 1, 1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1])],
    ],
    ids=["backward depths", "flat", "not a number", "sheared"],
)
def test_a_projection_that_no_camera_has_leaves_the_model_as_it_is(saved, calls):
    project(*calls)
    glEnable(GL_DEPTH_TEST)
    document, (mesh,) = saved()
    assert "cameras" not in document and np.array_equal(mesh.triangles[0], TRIANGLE)


def lights_in(document):
    """Each with its node's place, and the direction in which it shines."""
    assert "KHR_lights_punctual" in document["extensionsUsed"]
    for node in document["nodes"]:
        if "extensions" in node:
            light = document["extensions"]["KHR_lights_punctual"]["lights"][
                node["extensions"]["KHR_lights_punctual"]["light"]
            ]
            turn = trimesh.transformations.quaternion_matrix(np.roll(node.get("rotation", (0, 0, 0, 1)), 1))
            yield light | {"place": node.get("translation"), "direction": -turn[:3, 2]}


def test_the_three_kinds_of_light(saved):
    glEnable(GL_LIGHTING)
    glTranslatef(0, 0, -1)
    for light, position in enumerate(
        [(0, 3, 4, 0), (2, 0, 0, 2), (0, 0, 2, 1), (0, 0, -1, 0), (0, 0, 0, 0)], GL_LIGHT0
    ):
        glEnable(light)
        glLightfv(light, GL_POSITION, position)
        glLightfv(light, GL_DIFFUSE, (1, 0.5, 0, 1))
    glEnable(GL_LIGHT7)  # it is black
    glLightf(GL_LIGHT1, GL_CONSTANT_ATTENUATION, 2)
    glLightf(GL_LIGHT2, GL_SPOT_CUTOFF, 30)
    glLightf(GL_LIGHT2, GL_SPOT_EXPONENT, 10)
    glLightfv(GL_LIGHT2, GL_SPOT_DIRECTION, (2, 0, 0))
    sun, bulb, spot, from_behind = lights_in(saved()[0])
    assert [each["type"] for each in (sun, bulb, spot)] == ["directional", "point", "spot"]
    assert sun["direction"] == pytest.approx((0, -0.6, -0.8)) and from_behind["direction"] == pytest.approx((0, 0, 1))
    assert sun["color"] == pytest.approx((1, 0.214, 0), abs=1e-3) and sun["intensity"] == pytest.approx(math.pi)
    # At the middle corner, whose distance squared is 10, it is half as bright as the sun.
    assert bulb["place"] == [1, 0, -1] and bulb["intensity"] / 10 == pytest.approx(math.pi / 2)
    assert spot["place"] == [0, 0, 1] and spot["direction"] == pytest.approx((1, 0, 0))
    assert spot["spot"]["outerConeAngle"] == pytest.approx(math.pi / 6)
    assert math.cos(spot["spot"]["innerConeAngle"]) ** 10 == pytest.approx(0.9)


def test_a_light_that_moves_is_saved_where_it_lit_most_and_is_mirrored_with_the_scene(saved):
    project(*PROJECTIONS["pixels from the top"])
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    moves = (lambda y=y: glLightfv(GL_LIGHT0, GL_POSITION, (0, y, 0, 1)) for y in (1, 2, 2, 3))
    document, _ = saved(*moves, lambda: glDisable(GL_LIGHTING))
    assert [light["place"] for light in lights_in(document)] == [[0, -2, 0]]
    assert sorted(document["extensionsUsed"]) == ["KHR_lights_punctual", "KHR_materials_unlit"]


@pytest.mark.parametrize(
    ("switch", "call", "mode", "cutoff"),
    [
        (GL_BLEND, lambda: glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA), "BLEND", None),
        (GL_BLEND, lambda: glBlendFunc(GL_ONE, GL_ZERO), "OPAQUE", None),
        (GL_ALPHA_TEST, lambda: glAlphaFunc(GL_GREATER, 0.2), "MASK", 51.5 / 255),
        (GL_ALPHA_TEST, lambda: glAlphaFunc(GL_GEQUAL, 0.2), "MASK", 50.5 / 255),
        (GL_ALPHA_TEST, lambda: glAlphaFunc(GL_NOTEQUAL, 0), "MASK", 0.5 / 255),
        (GL_ALPHA_TEST, lambda: glAlphaFunc(GL_LESS, 0.2), "OPAQUE", None),
    ],
)
def test_alpha_modes(saved, switch, call, mode, cutoff):
    glEnable(switch)
    material = saved(call)[1][0].visual.material
    assert (material.alphaMode, material.alphaCutoff) == (mode, cutoff)


def test_culling(saved):
    faces = (lambda face=face: glCullFace(face) for face in (GL_FRONT, GL_FRONT_AND_BACK))
    _, meshes = saved(lambda: None, lambda: glEnable(GL_CULL_FACE), *faces)
    assert [mesh.visual.material.doubleSided for mesh in meshes] == [True, False, False]
    assert [mesh.face_normals[0, 2] > 0 for mesh in meshes] == [True, True, False]
