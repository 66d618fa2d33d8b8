"""Players as users write them. Each would notice a mistake: it remembers, reads rivals or draws."""

import functools
import tempfile
from pathlib import Path

import gymnasium
import numpy as np
from neat_nets import networks

import cmas_baselines
import cmas_env
from cmas_env import AllianceColumn, ClassicColumn, Column
from cmas_env.rules import make_rules


def actions_for(observations, numbers):
    """Valid actions on any task, which depend on what each row sees and on its number."""
    if observations.ndim == 2:
        count = 8 if observations.shape[1] == len(Column) else 132
        return (numbers + (1000 * observations[:, Column.PUBLIC_BEST]).astype(int)) % count
    if observations.shape[2] == len(AllianceColumn):
        turns = (numbers[:, None] + np.arange(observations.shape[1])) % 3 == 0
        return turns ^ (observations[..., AllianceColumn.ITS_OFFER] > 0)
    fittest = observations[..., ClassicColumn.FITNESS].argmax(axis=1)
    bits = observations[np.arange(len(numbers)), fittest, ClassicColumn.BITS :] > 0
    flips = np.arange(bits.shape[1]) == numbers[:, None] % bits.shape[1]
    return np.column_stack([bits ^ flips, numbers % 5 == 0])


def function(observations, shift=0):
    return actions_for(observations, np.full(len(observations), shift))


class Recurrent:
    def predict(self, observations, state=None, episode_start=None, deterministic=True):
        seen = (100 * observations.reshape(len(observations), -1).astype(float)).astype(int)
        sums = np.where(episode_start, 0, 0 if state is None else state) + seen.sum(axis=1)
        if not deterministic:
            sums = sums + np.random.randint(100, size=len(sums))
        return actions_for(observations, sums), sums


class Inward:
    """It keeps its state itself, so all its seats must come in one batch."""

    def predict(self, observations, episode_start):
        if episode_start.all():
            self.steps = np.zeros(len(observations), int)
        self.steps += 1
        return actions_for(observations, self.steps)


@cmas_env.heuristic
def imitator(firm, rng, patience=2):
    if firm.step == 0:
        firm.memory["past"] = []
    past = firm.memory["past"]
    past.append(firm)
    if len(past) > patience and past[-1 - patience].fitness == firm.fitness:
        return firm.insist(firm.rivals[firm.rivals_fitness.argmax()] ^ 1 << rng.integers(firm.n))
    return firm.point ^ 1 << rng.integers(firm.n)


@cmas_env.heuristic
def looker(firm, rng):
    trials = firm.point ^ 1 << rng.integers(firm.n, size=3)
    return trials[firm.landscape.fitness(trials).argmax()]


class Firms:
    def __init__(self, patience):
        self.patience = patience

    def __call__(self, firm, rng):
        return imitator(firm, rng, self.patience)

    @cmas_env.heuristic
    def method(self, firm, rng):
        return imitator(firm, rng, self.patience)


table = cmas_env.Strategy([[0.1, 0.2, 0.3, 0.4], [0.4, 0.3, 0.2, 0.1]] * 2, [[0.3, 0.7], [1, 0]])
partial = functools.partial(function, shift=3)
recurrent, inward = Recurrent(), Inward()
partial_heuristic = functools.partial(imitator, patience=1)
heuristic_of_partial = cmas_env.heuristic(partial_heuristic)
heuristic_of_lambda = cmas_env.heuristic(lambda firm, rng: imitator(firm, rng, 3))
heuristic_of_object, heuristic_method = cmas_env.heuristic(Firms(3)), Firms(1).method
sampled_bundled, sampled_own = cmas_baselines.sampled("ppo"), cmas_baselines.sampled(recurrent)


@functools.cache
def model(algorithm, task, wrapper=None):
    """A Stable-Baselines3 model that has taken a few steps, and its file."""
    import stable_baselines3 as sb3
    from stable_baselines3.common.vec_env import DummyVecEnv, VecNormalize

    flat = {"flat_actions": True} if (algorithm, task) == ("DQN", "alliance") else {}
    env = gymnasium.make(f"CMAS-{task.title()}-v0", **flat)
    env = {
        None: lambda: env,
        "flattened": lambda: gymnasium.wrappers.FlattenObservation(env),
        "normalised": lambda: VecNormalize(DummyVecEnv([lambda: env])),
        "noted": lambda: cmas_baselines.with_notes(env),
    }[wrapper]()
    sizes = {"PPO": {"n_steps": 8, "batch_size": 8, "n_epochs": 1}, "DQN": {"buffer_size": 20}}
    small = {"policy_kwargs": {"net_arch": [8]}, "seed": 0, "device": "cpu"}
    trained = getattr(sb3, algorithm)("MlpPolicy", env, **small, **sizes.get(algorithm, {}))
    trained.learn(8)
    file = Path(_folder().name, f"{algorithm}-{task}-{wrapper}.zip")
    trained.save(file)
    if wrapper == "normalised":
        env.save(file.with_suffix(".pkl"))
        return trained, f"{file}+{file.with_suffix('.pkl')}"
    return trained, str(file)


@functools.cache
def neat_network(task, recurrent=False):
    rules = make_rules(task, {})
    outputs = {"open": 132, "alliance": 1, "classic": 16}.get(task, 8)
    inputs = len(AllianceColumn) if task == "alliance" else rules.observation_size
    return networks(1, inputs, outputs, mutations=10, feed_forward=not recurrent)[0]


@functools.cache
def _folder():
    return tempfile.TemporaryDirectory()


def __getattr__(name):
    """`live_PPO_dense`, `sampled_A2C_open_noted` and so on."""
    form, *key = name.split("_")
    if form == "neat":
        return neat_network(*key)
    if form not in ("live", "sampled") or not key:
        raise AttributeError(name)
    trained = model(*key)[0]
    trained = cmas_baselines.with_notes(trained) if "noted" in key else trained
    return trained if form == "live" else cmas_baselines.sampled(trained)
