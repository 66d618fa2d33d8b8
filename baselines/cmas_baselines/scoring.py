"""Scoring many players on the same episodes, and describing a game for a run's records."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cmas_env.actions import OBSERVATION_SIZE
from cmas_env.players import BUILT_IN, Player, Policy, Resolved, resolve
from cmas_env.roster import OPPONENT_SETS, Roster, make_roster, roster_of
from cmas_env.rules import Rules
from cmas_env.strategy import Strategy


@dataclass(frozen=True)
class Mixture:
    """Opponents that are drawn anew for each seat of each episode."""

    players: tuple[Resolved, ...]
    shares: tuple[float, ...]

    def seated(self, agents: int, seeds: NDArray[np.int64], seats: int) -> Roster:
        """A roster with a line-up for each of these episodes, which fills the last `seats`."""
        present = np.flatnonzero(self.shares)
        shares = np.array(self.shares)[present]
        random = np.random.default_rng(seeds[0])
        rows = random.choice(len(present), (len(seeds), seats), p=shares / shares.sum())
        return roster_of([self.players[index] for index in present], rows, agents)


def score_players(
    rules: Rules,
    players: Sequence[Player],
    opponents: Player | Mixture,
    seeds: NDArray[np.int64],
    threads: int = 1,
    progress: Callable[[int], None] | None = None,
) -> NDArray[np.float64]:
    """(players, episodes): each player's score in seat 0, in the same worlds and company."""
    from cmas_env.episodes import play_episodes  # loads Numba

    if isinstance(opponents, Mixture):
        field = opponents.seated(rules.agents, seeds, rules.agents - 1)
        lineups = np.arange(len(seeds))
    else:
        field = make_roster(opponents, rules.agents)
        lineups = seeds % len(field.lineups)
    resolved = [resolve(player) for player in players]
    scores = np.empty((len(players), len(seeds)))
    # One Python policy would move all the others off the fully compiled path.
    for is_policy in (False, True):
        group = [i for i, player in enumerate(resolved) if isinstance(player, Policy) == is_policy]
        if group:
            roster, leads = field.with_players([resolved[index] for index in group])
            played = play_episodes(
                rules,
                roster,
                np.repeat(leads, len(seeds)),
                np.tile(seeds, len(group)),
                lineups=np.tile(lineups, len(group)),
                threads=threads,
                progress=progress,
            )
            scores[group] = played.scores.reshape(len(group), len(seeds))
    return scores


def rules_record(rules: Rules) -> dict[str, Any]:
    """The rules as JSON, with a digest in place of a user's landscape."""
    record = rules.keywords()
    if rules.landscape is not None:
        record["landscape"] = _digest(rules.landscape.values)
    return record


def player_record(player: Player | Mixture) -> Any:
    """JSON that tells a player, or a field of opponents, from others wherever its file lies."""
    if isinstance(player, Mixture):
        return {"players": player_record(player.players), "shares": player.shares}
    if isinstance(player, list | tuple):
        return [player_record(each) for each in player]
    if isinstance(player, str) and player in OPPONENT_SETS:
        return player
    resolved = resolve(player)
    for name, built_in in BUILT_IN.items():
        if resolved == built_in:
            return name
    if isinstance(resolved, Strategy):
        return tables_of(resolved)
    assert isinstance(resolved, Policy)
    probes = np.random.RandomState(0).random_sample((1000, OBSERVATION_SIZE)).astype(np.float32)
    return f"policy {_digest(resolved.act(probes).astype(np.int8))}"


def tables_of(strategy: Strategy) -> dict[str, Any]:
    """JSON that `Strategy(**tables)` reads back."""
    return {"s1": strategy.s1.tolist(), "s2": strategy.s2.tolist()}


def _digest(array: NDArray[Any]) -> str:
    return hashlib.sha256(array.tobytes()).hexdigest()[:16]
