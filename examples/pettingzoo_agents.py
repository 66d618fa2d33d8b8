"""Your own agents in both of PettingZoo's APIs: four share what they find, and four hide it."""

import numpy as np

from cmas_env import Search, Store, cmas_v0

SHARE = 2 * Search.EXPLORE_PUBLIC + Store.PUBLIC
HIDE = 2 * Search.EXPLORE_PRIVATE + Store.PRIVATE
HABITS = {f"agent_{seat}": SHARE if seat < 4 else HIDE for seat in range(8)}


def play_at_once(seed: int) -> list[float]:
    game = cmas_v0.parallel_env(preset="dense")
    _observations, infos = game.reset(seed=seed)
    while game.agents:
        *_, infos = game.step({agent: HABITS[agent] for agent in game.agents})
    return [infos[agent]["score"] for agent in HABITS]


def play_in_turn(seed: int) -> list[float]:
    game, scores = cmas_v0.env(preset="dense"), {}
    game.reset(seed=seed)
    for agent in game.agent_iter():
        _observation, _reward, terminated, _, info = game.last()
        if terminated:
            scores[agent] = info["score"]
        game.step(None if terminated else HABITS[agent])
    return [scores[agent] for agent in HABITS]


def main(episodes: int = 20) -> None:
    for name, play in (("parallel", play_at_once), ("AEC", play_in_turn)):
        scores = np.array([play(seed) for seed in range(episodes)])
        print(f"{name:8} sharers {scores[:, :4].mean():.4f}  hiders {scores[:, 4:].mean():.4f}")


if __name__ == "__main__":
    main()
