import configparser
import functools
import json
import random
import threading

import numpy as np
import pytest

from cmas_baselines.evolution.genome import CONFIG_FILE, GENOMES, Genome
from cmas_baselines.evolution.neat_search import NeatSearch, Reproduction
from cmas_baselines.evolution.table_search import TableSearch
from cmas_env import Strategy

TARGET = np.eye(4)[[2, 2, 1, 1]]
DIRECT = functools.partial(NeatSearch, encoding="direct")
ADAPTIVE = functools.partial(NeatSearch, speciation="adaptive")


def closeness(candidate):
    return float((candidate.strategy.s1 * TARGET).sum() / 4)


def run(kind, generations, through_json=False, score=closeness, population=30):
    search = kind(population, 1)
    for generation in range(generations):
        search.tell(generation, [score(each) for each in search.ask(generation)])
        if through_json:
            search = kind(population, 1, json.loads(json.dumps(search.to_json())))
    return search.ask(generations)


@pytest.mark.parametrize("kind", [NeatSearch, TableSearch, DIRECT, ADAPTIVE])
def test_it_climbs_and_a_checkpoint_changes_nothing(kind):
    last = run(kind, 40)
    assert max(map(closeness, last)) > 0.8 > max(map(closeness, run(kind, 0)))
    assert run(kind, 40, through_json=True) == last


def test_many_species_survive_a_checkpoint(monkeypatch):
    distance = Genome.distance
    monkeypatch.setattr(Genome, "distance", lambda *both: 30 * distance(*both))
    search = NeatSearch(30, 1)
    assert len(search.to_json()["species"]) > 2
    assert run(NeatSearch, 30, through_json=True) == run(NeatSearch, 30)

    def squeezed(candidate):  # as scores are: offspring must not depend on their range
        return closeness(candidate) / 128

    assert run(NeatSearch, 30, score=squeezed) == run(NeatSearch, 30)


@pytest.mark.parametrize("kind", [NeatSearch, TableSearch, DIRECT, ADAPTIVE])
@pytest.mark.parametrize("population", [4, 30])
def test_flat_scores_end_in_no_extinction(kind, population):
    assert len(run(kind, 40, score=lambda each: 0.5, population=population)) == population


def test_a_table_search_can_start_near_a_strategy():
    search = TableSearch(30, 1)
    search.start_near(Strategy(TARGET, [[1, 0]] * 2))
    assert 0.8 < np.mean([closeness(each) for each in search.ask(0)]) < 0.99


def test_offspring_fit_the_population_among_tiny_species():
    assert Reproduction._adjust_spawn_exact(None, [9, 1, 1, 1], 8, 1) == [5, 1, 1, 1]


def test_networks_grow_with_the_papers_outputs_and_keep_split_links():
    networks = [each.network for each in run(NeatSearch, 60)]
    assert {node.activation for each in networks for node in each.nodes[:2]} <= {
        "sigmoid",
        "gaussian",
    }
    assert max(len(each.nodes) for each in networks) > 2
    direct = {(source, target) for source in (-1, -2, -3, -4) for target in (0, 1)}
    assert all(direct <= {link[:2] for link in each.links} for each in networks)


def test_the_global_generator_neither_changes_nor_matters():
    before = random.getstate()
    expected = run(NeatSearch, 10)
    assert random.getstate() == before
    done = threading.Event()

    def draw():
        while not done.wait(1e-4):
            random.random()

    thread = threading.Thread(target=draw)
    thread.start()
    try:
        assert run(NeatSearch, 10) == expected
    finally:
        done.set()
        thread.join()


@pytest.mark.parametrize("kind", GENOMES.values())
def test_no_genome_key_is_misspelt(kind):
    parser = configparser.ConfigParser()
    parser.read(CONFIG_FILE)
    config = kind.parse_config(dict(parser[kind.__name__]))
    assert set(parser[kind.__name__]) <= {parameter.name for parameter in config._params}


def test_the_papers_threshold_keeps_one_species_and_an_adaptive_one_several():
    def states(kind):
        search = kind(100, 1)
        yield search.to_json()
        for generation in range(25):
            search.tell(generation, list(map(closeness, search.ask(generation))))
            yield search.to_json()

    assert {len(state["species"]) for state in states(NeatSearch)} == {1}
    adaptive = list(states(ADAPTIVE))
    counts = np.array([len(state["species"]) for state in adaptive])
    assert np.median(counts) >= 5
    moves = np.sign(np.diff([state["threshold"] for state in adaptive]))
    assert moves.tolist() == np.sign(counts[1:] - 5).tolist() and {-1, 1} <= set(moves)


def test_direct_tables_have_no_network_and_can_become_pure():
    best = max(run(DIRECT, 60), key=closeness)
    assert best.network is None and best.strategy.s1.max() == 1
