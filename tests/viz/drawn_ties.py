"""What a picture of the alliances should show, and where to look for it."""

import itertools

import numpy as np

ONE_WAY_LINKS = np.array([[0, 1, 1, 0], [1, 0, 1, 0], [0, 0, 0, 1], [1, 1, 0, 0]])
GAMES = {
    "two": {"agents": 2},
    "five": {"agents": 5},
    "swaps": {"agents": 5, "swaps": True},
    "one-way links": {"network": ONE_WAY_LINKS},
    "grid": {"agents": 32},
    "grid of clubs": {"agents": 20, "network": "clubs:5", "swaps": True},
}


def kinds(episode, step, teller, hearer):
    """A list with the kind of this tie, or an empty one."""
    if episode.reports[step, teller, hearer]:
        return ["tell each other" if episode.reports[step, hearer, teller] else "one way"]
    return ["offer did not pass"] * int(episode.offers[step, teller, hearer])


def spots_of(episode):
    """For each teller and hearer, a spot that their tie covers and no other does."""
    ax, seats = episode.draw_alliances(0), len(episode.names)
    pairs = list(itertools.permutations(range(seats), 2))
    if ax.patches:  # the arrow's head lies a little to the right, just short of the hearer's disc
        discs = [complex(*disc.center) for disc in ax.patches]
        along = {(a, b): (discs[b] - discs[a]) / abs(discs[b] - discs[a]) for a, b in pairs}
        spots = {(a, b): discs[b] + along[a, b] * (-25.5 + 1.5j) for a, b in pairs}
        return {pair: (spot.real, spot.imag) for pair, spot in spots.items()}
    places = {text.get_text(): text.get_position() for text in ax.texts}
    rows = [places[f"{name} {seat}"][1] for seat, name in enumerate(episode.names)]
    return {(a, b): (places["0"][0] + rows[b] - rows[0], rows[a]) for a, b in pairs}
