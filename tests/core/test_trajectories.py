"""What a seed gives is fixed. A change to these digests needs a new version of the environments."""

import json
import os
import platform
import subprocess
import sys

import llvmlite.binding
import pytest
import trajectories

PINNED = {
    "sparse": "273046e2ab448a24",
    "dense": "01ae0d6c071e95b2",
    "long points": "56cf95ee0f229ba4",
    "rugged": "41935476fbb51eec",
    "given": "27c7bb38ada8d58b",
    "open": "2ed21b37a7fa5488",
    "open ring": "98daa85c28fc99b2",
}
HAS_AVX2 = platform.machine() in ("x86_64", "AMD64") and (
    llvmlite.binding.get_host_cpu_features().get("avx2", False)
)


def digests_in_a_new_process(cache, **environment):
    run = subprocess.run(
        [sys.executable, trajectories.__file__],
        env={**os.environ, "NUMBA_CACHE_DIR": str(cache), **environment},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


@pytest.mark.parametrize("name", trajectories.GAMES)
def test_seeded_episodes_are_pinned(name):
    assert trajectories.digest(trajectories.GAMES[name]) == PINNED[name]


@pytest.mark.parametrize("name", ["sparse", "dense", "long points"])
def test_the_specialised_code_plays_as_the_general_code_does(name):
    with trajectories.general_case():
        assert trajectories.digest(trajectories.GAMES[name]) == PINNED[name]


@pytest.mark.slow
@pytest.mark.thorough
def test_a_generic_processor_plays_the_same_and_stays_within_bounds(tmp_path):
    target = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": "", "NUMBA_BOUNDSCHECK": "1"}
    assert digests_in_a_new_process(tmp_path, **target) == PINNED


@pytest.mark.slow
@pytest.mark.thorough
@pytest.mark.skipif(not HAS_AVX2, reason="this processor cannot run AVX2")
def test_an_avx2_processor_plays_the_same(tmp_path):
    target = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "+avx2,+fma"}
    assert digests_in_a_new_process(tmp_path, **target) == PINNED
