"""The rules of one game: a preset, and the changes to it. docs/rules.md says what each means."""

import dataclasses
import functools
import logging
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from .errors import InputError, one_of, unknown
from .games import GAMES
from .kit.game import Game
from .kit.keywords import KEYWORDS, RuleValues
from .kit.landscape import NK_OF_PRESET, as_landscape
from .kit.network import as_network
from .readers.landscapes.interactions import InteractionMatrix, as_interactions

PRESETS: dict[str, dict[str, Any]] = {
    name: {**rules, "moves": game.moves} for game in GAMES for name, rules in game.presets.items()
}
TEAM_KEYWORDS = ("team_reward", "global_state", "step_info")  # of environments; no rules
NK_KEYWORDS = ("k", "landscape_seed", "interactions")
NK_OF_PRESET.update(
    (
        preset,
        {name: rules.get(name, getattr(RuleValues, name)) for name in ("n", "k", "interactions")},
    )
    for preset, rules in PRESETS.items()
)
_GAME_OF_MOVES = {game.moves: game for game in GAMES}
_GAMES_OWN = dict.fromkeys(name for game in GAMES for name in game.keywords)


@dataclass(frozen=True)
class Rules(RuleValues):
    """The values of the keywords, checked against the game that they choose."""

    # No rule: it names the task, and says which of a bundled player's versions a name stands for.
    preset: str = dataclasses.field(default=GAMES[0].preset, compare=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of("kind of moves", self.moves, _GAME_OF_MOVES)
        for name in _GAMES_OWN:
            if name not in self.game.keywords and getattr(self, name) != KEYWORDS[name].default:
                raise InputError(f"{name} has no meaning on {self.task}")
        self.game.check(self)

    @property
    def game(self) -> Game:
        return _GAME_OF_MOVES[self.moves]

    @property
    def task(self) -> str:
        """The preset, unless the rule `moves` has turned it into another task."""
        return self.preset if self.preset in self.game.presets else self.game.preset

    @property
    def observation_shape(self) -> tuple[int, ...]:
        return self.game.observation_shape(self)

    @property
    def observation_size(self) -> int:
        return math.prod(self.observation_shape)

    def changes(self) -> dict[str, Any]:
        """The rules that differ from the preset's, as plain values. A file is given by a name."""
        usual, given = _usual_rules(self.preset), self.keywords()
        if self.landscape is not None:  # it brings its own k
            given |= {"landscape": "your own", "k": usual.k, "interactions": usual.interactions}
        if isinstance(self.interactions, InteractionMatrix):
            given["k"] = usual.k
        return {
            name: getattr(value, "name", value)
            for name, value in given.items()
            if value != getattr(usual, name)
        }


def id_of(preset: str) -> str:
    return f"CMAS-{preset.title()}-v0"


@functools.cache
def _usual_rules(preset: str) -> Rules:
    return Rules(**PRESETS[preset], preset=preset)


def make_rules(
    preset: str, keywords: Mapping[str, Any], others: tuple[str, ...] = (), seats: int | None = None
) -> Rules:
    """A preset with changes. `others` are the caller's own keywords, to suggest for a typo.

    `seats` is the number of agents, unless the keywords or a network's own size say otherwise.
    """
    settings = dict(PRESETS[one_of("preset", preset, PRESETS)])
    settings |= {"agents": seats} if seats else {}
    settings |= keywords
    if "max_cycles" in settings:
        cycles = settings.pop("max_cycles")
        if settings.setdefault("steps", cycles) != cycles:
            raise InputError("max_cycles is another name for steps, but the two differ")
    for name in settings:
        if name in TEAM_KEYWORDS:
            raise InputError(f"{name} is an argument of an environment, and changes no score")
        if name in ("conditional_store", "flat_actions", "render_mode"):
            raise InputError(f"{name} is an argument of an environment; a player needs none")
        if name not in KEYWORDS:
            raise unknown("keyword", name, (*KEYWORDS, "preset", *others))
    if settings.get("landscape") is not None:
        landscape = as_landscape(settings["landscape"], keywords.get("n"))
        for name in NK_KEYWORDS:
            if keywords.get(name) is not None and not _is_idle(keywords[name]):
                logging.getLogger("cmas_env").warning(f"{name} has no effect on a given landscape.")
        n = keywords.get("n", landscape.n)
        settings |= {"landscape": landscape, "n": n, "k": 0, "landscape_seed": None}
        settings["interactions"] = Rules.interactions
    interactions = settings["interactions"] = as_interactions(
        settings.get("interactions", "adjacent")
    )
    if isinstance(interactions, InteractionMatrix):
        if keywords.get("k"):
            logging.getLogger("cmas_env").warning("k has no effect on a matrix of interactions.")
        settings |= {"n": keywords.get("n", len(interactions.reads)), "k": 0}
    if settings.get("network") is not None and "agents" not in keywords:
        network = as_network(
            settings["network"], settings.get("agents", Rules.agents), may_resize=True
        )
        settings |= {"network": network, "agents": len(network.group_of)}
    rules = Rules(**settings, preset=preset)
    for warning in _idle_changes(rules):
        logging.getLogger("cmas_env").warning(warning)
    return rules


def _idle_changes(rules: Rules) -> Iterator[str]:
    """Warnings of changed rules that do nothing, or not what they seem to say."""
    changed = rules.changes()
    if rules.shock_every is None and "shock_share" in changed:
        yield "shock_share has no effect without shock_every."
    elif (rules.shock_every or 0) >= rules.steps:
        yield f"With shock_every = {rules.shock_every}, no shock comes before the episode's end."
    elif rules.shock_every and rules.shock_share * rules.n < 0.5:
        yield f"With shock_share = {rules.shock_share:g}, a shock still changes one contribution."
    if rules.intensity_start == rules.intensity_end:
        for name in sorted(changed.keys() & {"intensity_visits", *["radius"] * rules.is_still}):
            yield f"{name} changes no fitness while both intensities are {rules.intensity_end:g}."
    yield from rules.game.idle_changes(rules, changed)
    if isinstance(changed.get("interactions"), str) and rules.k == 0 and rules.has_k:
        yield "interactions has no effect with k = 0."


def _is_idle(value: Any) -> bool:
    """Whether it is what `Rules.keywords` gives for an NK keyword beside a given landscape."""
    return isinstance(value, int | str) and value in (0, Rules.interactions)
