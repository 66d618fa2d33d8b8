"""Gymnasium's and PettingZoo's own checks, on every form of one game."""

import gymnasium
from gymnasium.utils.env_checker import check_env
from pettingzoo import test as checks

from cmas_env import cmas_v0


def run_library_checks(env_id, preset, keywords):
    def game(**more):
        return cmas_v0.parallel_env(preset, **keywords, **more)

    check_env(gymnasium.make(env_id, steps=5, **keywords).unwrapped, skip_render_check=True)
    checks.parallel_api_test(game(step_info=True), 20)
    checks.parallel_seed_test(game)
    checks.api_test(cmas_v0.env(preset, steps=5, **keywords), 50)
    checks.state_test(cmas_v0.env(preset, global_state=True, **keywords), game(global_state=True))
