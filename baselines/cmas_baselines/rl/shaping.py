"""Self-play in which selfish learners come to reciprocate: PPO with pairwise advantage alignment.

All seats share one policy, and each is paid its own reward. An offer's *surprise* is the offer, 0
or 1, less its chance. The method adds a bonus for answering a neighbour's surprises in kind, and
learns the size of that bonus from what a surprise is worth to the seat that gets it. So training
uses the neighbours' chances, but play does not. It adapts Duque et al., arXiv:2406.14662.

Arrays have the axes (steps, games, seats), and those about offers one more, for the neighbours.
"""

import numpy as np
import torch
from torch import Tensor, nn

from cmas_env import AllianceColumn as Column
from cmas_env import cmas_v0
from cmas_env.kit.seeds import derived_seed, episode_seeds

from ..reports.tidy import Row
from .network_policy import OfferPolicy
from .settings import TrainingSettings
from .trainer import one_torch_thread
from .tuning import Tuning

TUNING = Tuning(
    layers=(32,),
    learning_rate=3e-3,  # it stays the same throughout
    rollout=None,
    twins=4,
    keywords={
        "gamma": 0.98,
        "gae_lambda": 0.95,
        "clip_range": 0.2,
        "n_epochs": 2,
        "minibatches": 2,
        "debt_decay": 0.9,
        "worth_decay": 0.8,
        # The actor reads these columns, and a flag for the first step. If it also sees the last
        # step's offers, it learns to copy those, as tit-for-tat does, and scores less.
        "columns": [Column.ITS_OFFER_SHARE, Column.TIME],
        "flag_size": 3.0,  # only one step in a hundred can teach the actor to offer first
    },
)


class ShapingTrainer:
    """A round draws all its randomness from (seed, round), so a resumed run repeats exactly."""

    def __init__(self, settings: TrainingSettings, threads: int = 1) -> None:
        self.settings, self.method = settings, settings.tuning.keywords
        self.curve: list[Row] = []
        rules, (units,) = settings.rules, settings.tuning.layers
        games = settings.seats // rules.agents
        self.env = cmas_v0.batch_env(games, rules.preset, threads=threads, **rules.keywords())
        # Seat i's neighbour k is the seat `other[i, k]`, whose neighbour `back[i, k]` is i.
        self.other, self.back = torch.zeros(2, rules.agents, rules.observation_shape[0]).long()
        neighbours = rules.game.neighbours(rules)
        for i, others in enumerate(neighbours):
            for k, other in enumerate(others):
                self.other[i, k], self.back[i, k] = other, neighbours[other].index(i)

        torch.manual_seed(derived_seed(settings.seed, "weights"))
        inputs = len(self.method["columns"]) + 1
        self.actor = nn.Sequential(nn.Linear(inputs, units), nn.ReLU(), nn.Linear(units, 1))
        for parameter in self.actor[-1].parameters():
            parameter.data *= 0.01  # every offer starts as a fair coin
        self.critic = nn.Sequential(nn.Linear(len(Column), units), nn.Tanh(), nn.Linear(units, 1))
        self.networks = nn.ModuleList([self.actor, self.critic])
        self.optimizer = torch.optim.Adam(self.networks.parameters(), settings.tuning.learning_rate)

    @one_torch_thread()
    def play_round(self) -> Row:
        """Play an episode in each game, learn from them, and return their row of the curve."""
        number = len(self.curve)
        torch.manual_seed(derived_seed(self.settings.seed, "learn", number))
        rows, chances, offers, rewards = self._play(number)
        advantages, returns = self._advantages(rows, rewards)

        # 1. The surprises that each seat gave its neighbours, and those that it received.
        is_neighbour = rows[..., Column.IS_NEIGHBOUR]
        given = (offers - chances) * is_neighbour
        received = given[..., self.other, self.back] * is_neighbour
        # 2. An offer's worth is the least-squares slope of the advantage on a received surprise.
        slope = (advantages[..., None] * received).sum() / received.square().sum().clamp(min=1)
        decay, worth = self.method["worth_decay"], self.curve[-1]["worth"] if number else 0.0
        worth = decay * worth + (1 - decay) * float(slope)
        # 3. A seat owes each neighbour the fading worth of that neighbour's earlier surprises.
        debts = torch.zeros_like(received)
        for step in range(1, len(debts)):
            debts[step] = self.method["debt_decay"] * (debts[step - 1] + worth * received[step - 1])
        # 4. An offer earns a bonus for paying a debt. The critic never sees that bonus.
        shaped = advantages[..., None] + self.settings.shaping * debts * worth * given

        self._learn(rows, chances, offers, shaped, returns)
        timesteps, score = (number + 1) * self.settings.round_steps, float(rewards.mean())
        self.curve.append({"timesteps": timesteps, "training": score, "worth": worth})
        return self.curve[-1]

    def _play(self, number: int) -> list[Tensor]:
        twins = self.settings.tuning.twins
        seeds = episode_seeds(self.settings.seed, f"train/{number}", self.env.num_games // twins)
        observations, _ = self.env.reset(seed=seeds.repeat(twins).tolist())
        steps = []
        for _ in range(self.settings.rules.steps):
            rows = torch.from_numpy(observations)
            chances = self._chances(rows).detach()
            offers = torch.bernoulli(chances)
            observations, rewards, *_ = self.env.step(offers.numpy().astype(np.int8))
            steps.append((rows, chances, offers, torch.tensor(rewards, dtype=torch.float32)))
        return [torch.stack(each) for each in zip(*steps, strict=True)]

    def _chances(self, rows: Tensor) -> Tensor:
        flag = self.method["flag_size"] * (rows[..., [Column.TIME]] == 0)
        inputs = torch.cat([2 * rows[..., self.method["columns"]] - 1, flag], dim=-1)
        return self.actor(inputs)[..., 0].sigmoid()

    def _values(self, rows: Tensor) -> Tensor:
        return self.critic(2 * rows.mean(dim=-2) - 1)[..., 0]

    def _advantages(self, rows: Tensor, rewards: Tensor) -> tuple[Tensor, Tensor]:
        """Standardised GAE and the critic's targets, without the luck that twins share."""
        twins = rewards.unflatten(1, (-1, self.settings.tuning.twins))
        rewards = (twins - twins.mean(dim=2, keepdim=True)).flatten(1, 2)
        gamma, values = self.method["gamma"], self._values(rows).detach()
        advantages = rewards - values
        advantages[:-1] += gamma * values[1:]
        for step in reversed(range(len(rewards) - 1)):
            advantages[step] += gamma * self.method["gae_lambda"] * advantages[step + 1]
        return (advantages - advantages.mean()) / (advantages.std() + 1e-8), advantages + values

    def _learn(self, *played: Tensor) -> None:
        """PPO, in which each offer has a ratio and an advantage of its own."""
        turns, clip = [each.flatten(0, 2) for each in played], self.method["clip_range"]
        for _ in range(self.method["n_epochs"]):
            for batch in torch.randperm(len(turns[0])).chunk(self.method["minibatches"]):
                rows, old, offers, advantages, returns = (each[batch] for each in turns)
                new, offered = self._chances(rows), offers > 0
                ratios = new.where(offered, 1 - new) / old.where(offered, 1 - old)
                gains = (ratios * advantages).minimum(ratios.clamp(1 - clip, 1 + clip) * advantages)
                gain = (gains * rows[..., Column.IS_NEIGHBOUR]).sum(dim=-1)
                self.optimizer.zero_grad()
                ((self._values(rows) - returns).square() - gain).mean().backward()
                self.optimizer.step()

    def policy(self, command: str = "") -> OfferPolicy:
        """The actor for whole rows, behind a layer that picks its columns and makes its flag."""
        (weights, biases), last = (
            (layer.weight.detach().double().numpy().T, layer.bias.detach().double().numpy())
            for layer in self.actor[::2]
        )
        picks = np.eye(len(Column))[:, [*self.method["columns"], Column.TIME]]
        is_flag = np.eye(len(weights))[-1]
        picks[:, -1] *= -1e6  # the flag is relu(1 − 10⁶ × time), which is 0 after the first step
        scales = np.where(is_flag, self.method["flag_size"], 2)[:, None]
        hidden = scales * weights, biases - weights[:-1].sum(axis=0)  # as in `_chances`
        return OfferPolicy([(picks, is_flag), hidden, last], "relu", command)
