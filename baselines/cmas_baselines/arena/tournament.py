"""The arena's measurements. Each is stored as soon as it is made."""

import dataclasses
import json
from collections.abc import Callable, Sequence
from typing import Any, cast

import numpy as np

from cmas_env import Strategy
from cmas_env.games.paper.players import MANUAL
from cmas_env.kit.game import BuiltIn
from cmas_env.kit.seeds import episode_seeds
from cmas_env.play.scoring import score_players
from cmas_env.players.kinds import Opponents, Player, Resolved
from cmas_env.players.results import Conditions
from cmas_env.players.roster import Mixture

from ..evolution.run import Evolution
from ..evolution.settings import FINALISTS
from ..runs.folder import RunFolder
from ..runs.records import tables_of
from ..scoring.statistics import mean_of, paired_gap
from .equilibrium import Array, find_equilibrium
from .settings import ITERATIONS, ArenaSettings, response_name
from .sharing import measure_sharing
from .standing import kept_standing
from .summary import response_from

FORMAT = 1
_CLEAR_GAIN = 3  # standard errors
Record = dict[str, Any]


class Tournament:
    def __init__(
        self,
        settings: ArenaSettings,
        folder: RunFolder,
        threads: int,
        progress: Callable[[int], None],
    ) -> None:
        self._settings, self._folder, self._threads = settings, folder, threads
        self._progress, self._played = progress, 0

    def play(self) -> Record:
        """The content of arena.json."""
        settings, players, rounds = self._settings, dict(self._settings.players), []
        for index in range(settings.grow + 1):
            rounds.append(self._stored(f"round-{index}", self._round, players))
            if index < settings.grow:
                players[response_name(index)] = response_from(rounds[-1]["response"])
        everyone = list(players.values())
        columns = [
            self._stored(f"field-{index}", self._against, everyone, index)
            for index in range(len(everyone))
        ]
        exploitability = {
            name: self._stored(f"exploit-{index}", self._exploitability, player)
            for index, (name, player) in enumerate(settings.players.items())
        }
        alike = {name: columns[index][index] for index, name in enumerate(players)}
        stable = [
            name
            for name, column in zip(players, columns, strict=True)
            if all(cell["gain"]["mean"] <= _CLEAR_GAIN * cell["gain"]["sem"] for cell in column)
        ]
        best_alike = max(alike, key=lambda name: alike[name]["mean"])
        return {
            "format": FORMAT,
            **Conditions.of(settings.rules).to_json(),
            "players": list(players),
            "comparable": kept_standing(players, settings.rules, self._folder),
            "payoffs": {
                name: {field: column[row] for field, column in zip(players, columns, strict=True)}
                for row, name in enumerate(players)
            },
            "equilibrium": rounds[-1],
            "best_alike": {"player": best_alike}
            | {name: alike[best_alike][name] for name in ("mean", "sem")},
            "stable": stable,
            "exploitability": exploitability,
            "rounds": rounds,
        }

    def _round(self, purpose: str, players: dict[str, Resolved]) -> Record:
        """An equilibrium of these players, and what they and a best response gain against it."""
        settings, everyone = self._settings, tuple(players.values())

        def payoffs(shares: Array, sample: int) -> Array:
            field, episodes = Mixture(everyone, tuple(shares)), settings.search_episodes
            scores = self._scores(everyone, field, f"{purpose} search {sample}", episodes)
            return np.asarray(scores.mean(axis=1))

        shares = find_equilibrium(payoffs, len(everyone), ITERATIONS)
        field = Mixture(everyone, tuple(shares))
        response = self._best_response(purpose, field)
        scores = self._scores([*everyone, response], field, purpose, settings.check_episodes)
        earned = shares @ scores[:-1]
        *gains, exploitability = (paired_gap(each, earned)._asdict() for each in scores)
        tempted = max(range(len(gains)), key=lambda index: gains[index]["mean"])
        watched = episode_seeds(settings.seed, f"arena {purpose} sharing", settings.search_episodes)
        return {
            "shares": dict(zip(players, shares.tolist(), strict=True)),
            "payoff": mean_of(earned)._asdict(),
            "gains": dict(zip(players, gains, strict=True)),
            "regret": {"player": list(players)[tempted], **gains[tempted]},
            "exploitability": exploitability,
            "response": _record_of(response),
            **measure_sharing(settings.rules, field, watched),
        }

    def _against(self, purpose: str, players: Sequence[Player], field: int) -> list[Record]:
        scores = self._scores(players, players[field], "fields", self._settings.episodes)
        return [
            {**mean_of(each)._asdict(), "gain": paired_gap(each, scores[field])._asdict()}
            for each in scores
        ]

    def _exploitability(self, purpose: str, player: Player) -> Record:
        response = self._best_response(purpose, player)
        episodes = self._settings.check_episodes
        own, responding = self._scores([player, response], player, purpose, episodes)
        return {**paired_gap(responding, own)._asdict(), "response": _record_of(response)}

    def _best_response(self, purpose: str, field: Opponents | Mixture) -> BuiltIn:
        if self._settings.rules.game.short_rules:
            return self._best_short_rule(purpose, field)
        return self._best_table(purpose, field)

    def _best_short_rule(self, purpose: str, field: Opponents | Mixture) -> BuiltIn:
        settings, short_rules = self._settings, self._settings.rules.game.short_rules
        heats = self._scores(short_rules, field, f"{purpose} heat", settings.heat_episodes)
        ranking = np.argsort(-heats.mean(axis=1), kind="stable")[:FINALISTS]
        finalists: list[BuiltIn] = [short_rules[index] for index in ranking.tolist()]
        finals = self._scores(finalists, field, f"{purpose} final", settings.search_episodes)
        return finalists[int(finals.mean(axis=1).argmax())]

    def _best_table(self, purpose: str, field: Opponents | Mixture) -> BuiltIn:
        """The search starts at the best manual strategy, or it often climbs a lower hill."""
        settings, starts = self._settings.response(purpose, field), list(MANUAL.values())
        trials = self._scores(starts, field, f"{purpose} start", settings.test_episodes)
        settings = dataclasses.replace(settings, start=starts[trials.mean(axis=1).argmax()])
        evolution = Evolution(settings, threads=self._threads, progress=self._progress)
        self._played += settings.total_episodes
        return cast(Strategy, evolution.finish().strategy)

    def _scores(
        self, players: Sequence[Player], field: Opponents | Mixture, purpose: str, episodes: int
    ) -> Array:
        seeds = episode_seeds(self._settings.seed, f"arena {purpose}", episodes)
        self._played += len(players) * episodes
        rules = self._settings.rules
        return score_players(rules, players, field, seeds, self._threads, self._progress)

    def _stored(self, name: str, measure: Callable[..., Any], *arguments: Any) -> Any:
        if (text := self._folder.load(name)) is not None:
            self._progress(json.loads(text)["episodes"])
        else:
            self._played = 0
            result = measure(name, *arguments)
            text = json.dumps({"episodes": self._played, "result": result})
            kept_standing(self._settings.players, self._settings.rules, self._folder)
            self._folder.save(name, text)
        return json.loads(text)["result"]


def _record_of(response: Any) -> Record:
    return tables_of(response) if isinstance(response, Strategy) else dataclasses.asdict(response)
