"""Actors and critics for tables of rows. A saved `model.zip` names them, so they must stay."""

from typing import Any

import torch
from stable_baselines3.common.policies import ActorCriticPolicy
from stable_baselines3.common.torch_layers import create_mlp
from torch import nn


class _Rows(nn.Module):  # type: ignore[misc]
    def __init__(self, rows: int, columns: int, layers: list[int]) -> None:
        super().__init__()
        self.shape, self.latent_dim_pi, self.latent_dim_vf = (rows, columns), 2 * rows, 64
        self.actor = nn.Sequential(*create_mlp(columns, 2, layers))
        self.critic = nn.Sequential(*create_mlp(6 * columns, -1, [64, self.latent_dim_vf]))

    def forward(self, notes: Any) -> tuple[Any, Any]:
        return self.forward_actor(notes), self.forward_critic(notes)

    def forward_actor(self, notes: Any) -> Any:
        return self.actor(notes.view(-1, self.shape[1])).view(len(notes), -1)

    def forward_critic(self, notes: Any) -> Any:
        by_source = notes.view(len(notes), 3, -1, self.shape[1])
        return self.critic(torch.cat([by_source.mean(2), by_source.amax(2)], 1).flatten(1))


class _Neighbours(nn.Module):  # type: ignore[misc]
    def __init__(self, rows: int, columns: int, layers: list[int]) -> None:
        super().__init__()
        self.shape, self.latent_dim_pi, self.latent_dim_vf = (rows, columns), rows, layers[-1]
        self.actor = nn.Sequential(*create_mlp(columns, 1, layers))
        self.critic = nn.Sequential(*create_mlp(columns, -1, layers))

    def forward(self, rows: Any) -> tuple[Any, Any]:
        return self.forward_actor(rows), self.forward_critic(rows)

    def forward_actor(self, rows: Any) -> Any:
        return self.actor(rows.view(-1, *self.shape))[..., 0]

    def forward_critic(self, rows: Any) -> Any:
        return self.critic(rows.view(-1, *self.shape)).mean(1)


class RowPolicy(ActorCriticPolicy):
    """One small network rates every row, so what it learns of one bit holds for all."""

    _extractor: type[nn.Module] = _Rows

    def _build_mlp_extractor(self) -> None:
        rows, columns = self.observation_space.shape or ()
        self.mlp_extractor = self._extractor(rows, columns, list(self.net_arch))

    def _build(self, lr_schedule: Any) -> None:
        super()._build(lr_schedule)
        self.action_net = nn.Identity()  # the rows' outputs are the actions' logits already
        self.mlp_extractor.actor[-1].weight.data *= 0.01
        self.optimizer = self.optimizer_class(
            self.parameters(), lr=lr_schedule(1), **self.optimizer_kwargs
        )


class NeighbourPolicy(RowPolicy):
    """The same for the alliance game: a row is a neighbour, and its output is one offer's logit."""

    _extractor = _Neighbours
