"""Random scenes on the layer and on Mesa. DIFFERENTIAL_SCENES=5000 runs more of them."""

import pytest

from support import differential, gl3_scenes, random_scenes


@pytest.mark.parametrize("seed", range(differential.SCENES))
def test_random_scene_matches_mesa(mesa, seed):
    differential.assert_matches_mesa(mesa, random_scenes.scene(seed))


@pytest.mark.parametrize("seed", range(differential.SCENES // 8))
def test_batching_and_caches_change_nothing(seed):
    differential.assert_batching_and_caches_change_nothing(random_scenes.scene(seed))


@pytest.mark.parametrize("seed", range(differential.SCENES // 5))
def test_random_scene_of_opengl_3_matches_mesa(mesa, seed):
    differential.assert_matches_mesa(mesa, gl3_scenes.scene(seed), kept=1)


@pytest.mark.parametrize("seed", range(differential.SCENES // 20))
def test_batching_and_caches_change_nothing_in_opengl_3(seed):
    differential.assert_batching_and_caches_change_nothing(gl3_scenes.scene(seed))
