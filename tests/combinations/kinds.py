"""Every kind of player, on every task where it has a meaning, as a word that commands take."""

import own_players
from places import SAMPLES

from cmas_baselines.pretrained import BUNDLED

TASKS = ("sparse", "dense", "open", "alliance", "classic")
PAPERS = ("sparse", "dense")


def own(name):
    return lambda task: f"own_players:{name}"


def stored(path):
    return lambda task: str(SAMPLES / path)


def sb3(form, algorithm, *wrapper):
    if form == "file":
        return lambda task: own_players.model(algorithm, task, *wrapper)[1]
    return lambda task: f"own_players:{'_'.join([form, algorithm, task, *wrapper])}"


BUILT_IN = {
    "sparse": "rtts-matched",
    "dense": "reciprocate",
    "open": "flip-in-turn",
    "alliance": "tit-for-tat",
    "classic": "copy-best",
}
# By kind: its tasks, and its word on a task.
KINDS = {
    "built-in": (TASKS, BUILT_IN.get),
    **{name: (tasks, lambda task, name=name: name) for name, tasks in BUNDLED.items()},
    "table": ((*PAPERS, "open"), own("table")),
    "table file": (PAPERS, stored("strategy-1.json")),
    "cppn file": (PAPERS, stored("evolve-1/finished/network.json")),
    "continuous file": (PAPERS, stored("continuous-1.json")),
    "alliance file": (("alliance",), stored("alliance-1.json")),
    "notes file": (("open",), stored("notes-strategy-1.json")),
    "policy file": (PAPERS, stored("policy-1.json")),
    **{name: (TASKS, own(name)) for name in ("function", "partial", "recurrent", "inward")},
    **{
        name: (("classic",), own(name))
        for name in (
            "imitator",
            "looker",
            "partial_heuristic",
            "heuristic_of_partial",
            "heuristic_of_lambda",
            "heuristic_of_object",
            "heuristic_method",
        )
    },
    "neat-python": (TASKS, lambda task: f"own_players:neat_{task}"),
    "recurrent neat-python": (("alliance",), own("neat_alliance_recurrent")),
    "sampled bundled": (BUNDLED["ppo"], own("sampled_bundled")),
    "sampled own": (TASKS, own("sampled_own")),
    "sampled PPO": (TASKS, sb3("sampled", "PPO")),
    "sampled on notes": (("open",), sb3("sampled", "A2C", "noted")),
    **{
        f"{form} {algorithm}": (TASKS[:-1] if algorithm == "DQN" else TASKS, sb3(form, algorithm))
        for form in ("live", "file")
        for algorithm in ("PPO", "A2C", "DQN")
    },
    **{
        f"{form} {wrapper}": (tasks, sb3(form, algorithm, wrapper))
        for form in ("live", "file")
        for wrapper, algorithm, tasks in (
            ("flattened", "A2C", ("alliance", "classic")),
            ("normalised", "DQN", ("dense",)),
            ("noted", "A2C", ("open",)),
        )
    },
}
PAIRS = [(kind, task) for kind, (tasks, _) in KINDS.items() for task in tasks]
