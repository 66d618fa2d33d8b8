"""Every way to use a player. Each gives scores, and those of `evaluate` on the same episodes."""

import copy
import csv
import pickle
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import gymnasium
import numpy as np

import cmas_baselines
import cmas_env
from cmas_baselines.evolution import evolve
from cmas_env import cmas_v0, viz

EPISODES, STEPS = 7, 6
USES = {}


@dataclass
class Case:
    word: str
    task: str
    cmas: Any
    worker: Any

    def __post_init__(self):
        self.player = cmas_baselines.load(self.word, self.task)

    def scores(self, opponents="mixed", player=None, episodes=EPISODES, steps=STEPS):
        seated = self.player if player is None else player
        return cmas_env.evaluate(seated, self.task, opponents, episodes, steps=steps).scores

    def command(self, name, *words, episodes=EPISODES):
        sizes = ["--episodes", episodes] if episodes else []
        common = "--preset", self.task, "--steps", STEPS, "--threads", 1, "--json"
        return self.cmas(name, *words, *sizes, *common).json


def use(*covers, tasks=None):
    """`covers` are the public functions, commands and switches that the use stands for."""

    def register(function):
        USES[function.__name__] = function, covers, tasks
        return function

    return register


def silent(observations):
    shapes = {(7, 12): (7,), (9, 18): (16,)}
    return np.zeros((len(observations), *shapes.get(observations.shape[1:], ())), int)


def seeds_of(case):
    return cmas_env.evaluate("random", case.task, episodes=EPISODES, steps=1).seeds.tolist()


@use("evaluate", "load", "sampled")
def fewer_episodes_by_its_word(case):
    return case.scores(player=case.word, episodes=3), case.scores()[:3]


@use("cmas evaluate", "--sample")
def command(case):
    return case.command("evaluate", case.word)["mean"], case.scores().mean()


@use("evaluate_group")
def group(case):
    twins = [case.player, case.player, "random"]
    scores = cmas_env.evaluate_group(twins, case.task, "random", EPISODES, steps=STEPS).scores
    return scores[:, 0], case.scores([case.player] + ["random"] * 6)


@use("evaluate_population")
def population(case):
    players = ["random", case.player, case.player]
    result = cmas_env.evaluate_population(players, case.task, episodes=EPISODES, steps=STEPS)
    return result.scores[1:], [case.scores()] * 2


@use("make_vec_env")
def opponent_in_a_batch(case):
    envs = gymnasium.make_vec(
        f"CMAS-{case.task.title()}-v0", EPISODES, opponents=case.player, steps=STEPS
    )
    observations, _ = envs.reset(seed=seeds_of(case))
    for _ in range(STEPS):
        observations, *_, info = envs.step(silent(observations))
    return info["score"], case.scores(case.player, silent)


@use("parallel_env", "env", "raw_env", "batch_env", "make_env")
def opponent_in_a_copied_game(case):
    game = cmas_v0.parallel_env(case.task, case.player, steps=STEPS)
    seen, _ = game.reset(seed=seeds_of(case)[2])
    for step in range(STEPS):
        if step == 2 and portable(case.player):
            game = pickle.loads(pickle.dumps(copy.deepcopy(game)))
        seen, *_, infos = game.step({"agent_0": silent(seen["agent_0"][None])[0]})
    return infos["agent_0"]["score"], case.scores(case.player, silent)[2]


@use("simulate")
def simulation(case):
    rewards = cmas_env.simulate(case.player, case.task, EPISODES, steps=STEPS)["reward"]
    return rewards.reshape(EPISODES, STEPS, 8)[..., 0].mean(axis=1), case.scores(case.player)


@use("--summary")
def summary(case):
    words = "simulate", case.word, *["random"] * 7, "--summary"
    return case.command(*words)["rows"][0]["mean"], case.scores("random").mean()


@use("cmas simulate")
def simulation_begun_twice(case):
    for _ in range(2):
        folder = case.command("simulate", case.word, "random")["out"]
    with Path(folder, "table.csv").open(encoding="utf-8") as file:
        rewards = [float(row["reward"]) for row in csv.DictReader(file) if row["seat"] == "0"]
    return np.mean(rewards), case.scores((["random", case.player] * 4)[:7]).mean()


@use("evaluate_suite", "--suite")
def suite(case):
    (row,) = cmas_baselines.evaluate_suite({case.task: case.player}, episodes=EPISODES).rows
    return row.scores, case.scores(row.opponents)


@use("evaluate_scenarios", "--scenarios", tasks=("dense", "alliance"))
def scenarios(case):
    (row,) = cmas_baselines.evaluate_scenarios(case.player, preset=case.task, episodes=2).rows
    return row.scores, cmas_env.evaluate_group(
        [case.player] * 8, case.task, [], 2, steps=STEPS
    ).scores.mean(1)


@use("evaluate_worst_case", "--worst-case", "cmas compare", tasks=("alliance",))
def worst_case(case):
    among_coins, copies = cmas_baselines.evaluate_worst_case(case.player, episodes=2).rows
    group = cmas_env.evaluate_group([case.player] * 8, case.task, [], 2, steps=STEPS)
    return [among_coins.scores, copies.scores], [case.scores("coin", None, 2), group.scores.mean(1)]


@use()
def sweep_begun_twice(case):
    first, again = (
        case.command("evaluate", case.word, "random", "--vary", "agents=8") for _ in range(2)
    )
    assert first == again and len(list(Path("runs").iterdir())) == 1
    return again["rows"][0]["mean"], case.scores().mean()


@use("cmas arena")
def arena(case):
    payoffs = case.command("arena", case.word, "random", episodes=2)["payoffs"][case.word]
    wanted = [case.scores(field, episodes=2).mean() for field in (case.player, "random")]
    return [cell["mean"] for cell in payoffs.values()], wanted


@use("--schelling")
def schelling(case):
    rows = case.command("arena", case.word, "random", "--schelling", episodes=2)["rows"]
    alike = cmas_env.evaluate_group([case.player] * 8, case.task, [], 2, steps=STEPS)
    return rows[-1]["mean"], alike.mean


@use("record", "cmas watch", "draw_strategy")
def watch(case):
    episode = viz.record(case.player, case.task, seed=seeds_of(case)[4], steps=STEPS)
    return episode.scores[0], case.scores()[4]


@use("evolve", "cmas evolve", tasks=("sparse", "dense", "alliance"))
def opponent_of_an_evolution_begun_twice(case):
    sizes = {"population": 4, "generations": 1, "episodes": 1, "test_episodes": EPISODES}
    for _ in range(2):
        champion = evolve(case.task, case.player, **sizes, threads=1, out="run", steps=STEPS)
    return champion.score, case.scores(case.player, champion.strategy).mean()


def portable(player):
    """Stable-Baselines3 cannot copy or pickle a whole model, which its file is for."""
    return not any(hasattr(each, "get_env") for each in _layers(player))


def _layers(player):
    while player is not None:
        yield player
        player = getattr(player, "_player", getattr(player, "model", None))


@use()
def copied(case):
    if portable(case.player):
        twins = copy.copy(case.player), copy.deepcopy(case.player)
        return [case.scores(player=twin) for twin in twins], [case.scores()] * 2


@use()
def pickled(case):
    if portable(case.player):
        return case.scores(player=pickle.loads(pickle.dumps(case.player))), case.scores()


@use()
def in_a_spawned_worker(case):
    sent = case.player if portable(case.player) else case.word
    job = case.worker.submit(cmas_env.evaluate, sent, case.task, episodes=EPISODES, steps=STEPS)
    return job.result().scores, case.scores()
