"""The replay page, driven in headless Chromium."""

import base64
import io
import itertools
import shutil

import numpy as np
import pytest
from drawn_ties import GAMES, kinds, spots_of
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from cmas_env import viz
from cmas_env.games.alliance.game import AllianceGame
from cmas_env.viz.ground.sphere import TILT
from cmas_env.viz.ground.surface import Surface

MARKUP = '</script></title><img src=x onerror="alert(1)"><!-- {{ 7 * 7 }} &amp; é戦'


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        path = shutil.which("chromium") or shutil.which("chromium-browser")
        if not (path or shutil.which(playwright.chromium.executable_path)):
            pytest.skip("needs chromium on the PATH, or `playwright install chromium`")
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


@pytest.fixture
def visit(browser, tmp_path):
    """Saves an episode and opens it. Afterwards, it must have been silent and fetched nothing."""
    page, path = browser.new_page(viewport={"width": 1000, "height": 800}), tmp_path / "replay.html"
    complaints, requests = [], []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda complaint: complaints.append(complaint))
    page.on("request", lambda request: requests.append(request.url))

    def open_page(episode, **options):
        episode.save(path, **options)
        page.goto(path.as_uri())
        return page

    yield open_page
    picture(page)
    page.close()
    assert complaints == []
    assert requests == [path.as_uri()]


def picture(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(done))")
    return page.evaluate("document.getElementById('land').toDataURL()")


def table(page, name):
    cells = "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent))"
    return page.eval_on_selector_all(f"#{name} tbody tr", cells)


def charted(page, name):
    """The steps and values of a chart's lines, read off its labelled grid."""
    grid = page.eval_on_selector_all(
        f"#{name} line",
        "(all) => all.map((line) => [line.x1, line.x2, line.y1].map((at) => at.baseVal.value)"
        ".concat(Number(line.nextSibling.textContent)))",
    )
    across = np.polyfit(*zip(*((x, step) for x, x2, _, step in grid if x == x2), strict=True), 1)
    up = np.polyfit(*zip(*((y, value) for x, x2, y, value in grid if x != x2), strict=True), 1)
    read = "(all) => all.map((line) => [...line.points].map((point) => [point.x, point.y]))"
    points = np.array(page.eval_on_selector_all(f"#{name} polyline", read))
    return np.polyval(across, points[..., 0]), np.polyval(up, points[..., 1])


@pytest.mark.parametrize("preset", ["sparse", "dense"])
def test_the_numbers_on_the_page_are_the_episodes(visit, preset):
    episode = viz.record("explore-either", preset, steps=40)
    page = visit(episode)
    for step, followed in ((1, 0), (23, 5), (40, 2)):
        page.locator("#scrub").fill(str(step))
        page.select_option("#follow", str(followed))
        assert page.inner_text("#step") == str(step)
        for seat, (number, name, _, _, *figures) in enumerate(table(page, "seats")):
            rewards = episode.rewards[:step, seat]
            assert (int(number), name) == (seat, episode.names[seat])
            expected = [len(episode.evaluated(step, seat)), rewards[-1], rewards.mean()]
            assert list(map(float, figures)) == pytest.approx(expected, abs=5.001e-4)
        points, remembered = episode._recording.moment(step).bests(followed)
        _, bits, *values = zip(*table(page, "memories"), strict=True)
        assert [int(each, 2) for each in bits] == points.tolist()
        expected = [remembered, episode.fitness(step, points)]
        np.testing.assert_allclose(np.array(values, float), expected, atol=5.001e-4)
    steps, rewards = charted(page, "rewards")
    np.testing.assert_allclose(steps, [range(1, 41)] * 8, atol=1e-3)
    np.testing.assert_allclose(rewards, episode.rewards.T[[0, 1, 3, 4, 5, 6, 7, 2]], atol=1e-4)
    np.testing.assert_allclose(
        charted(page, "bests")[1][:, -1], np.ravel(expected[::-1], "F"), 1e-4
    )
    assert page.locator("#flat").count() == (preset == "dense")


def test_playing_and_scrubbing_by_keyboard_and_mouse(visit):
    page = visit(viz.record("random", steps=60), first=10, last=50)
    step, play = page.locator("#step"), page.locator("#play")
    for key, shown in (("ArrowLeft", 10), ("ArrowRight", 11), ("End", 50), ("ArrowLeft", 49)):
        page.keyboard.press(key)
        expect(step).to_have_text(str(shown))
    page.keyboard.press("Space")
    expect(step).to_have_text("50", timeout=30_000)
    expect(play).to_have_text("Play", timeout=30_000)
    play.click()
    expect(play).to_have_text("Pause")
    page.keyboard.press("Space")
    expect(play).to_have_text("Play")
    assert int(step.inner_text()) < 50
    page.locator("#rewards .plot-area").click()
    expect(step).to_have_text("30")
    page.keyboard.press("Home")
    expect(step).to_have_text("10")


def test_turning_following_and_the_flat_map(visit):
    page = visit(viz.record("rtts", "dense", steps=6), first=6)
    pictures = [picture(page)]
    page.mouse.move(250, 300)
    page.mouse.down()
    page.mouse.move(330, 340)
    page.mouse.up()
    pictures.append(picture(page))
    page.mouse.dblclick(250, 300)
    assert picture(page) == pictures[0]
    for key in ("d", "3", "m"):
        page.keyboard.press(key)
        pictures.append(picture(page))
    assert len(set(pictures)) == 5
    expect(page.locator("#seats .followed td").first).to_have_text("3")
    expect(page.locator("#flat")).to_have_attribute("aria-pressed", "true")
    page.click("#flat")
    assert picture(page) == pictures[3]


def test_the_pages_sphere_is_the_librarys_also_between_steps(visit):
    episode = viz.record("rtts", steps=12)
    page, recording = visit(episode), episode._recording
    before, after = (recording.moment(step).scene(0, recording.route(step, 0)) for step in (10, 11))
    scene = before.towards(after, 0.25, True)
    ours = Surface(scene.layers, np.radians(TILT), 200)
    url, trail = page.evaluate("""() => {
        const { layers, marks } = sceneAt(10.25, 0);
        stillSurface.paint(layers, UPRIGHT, 200);
        const trail = marks.trail.map((place) => stillSurface.project(place));
        return [stillSurface.canvas.toDataURL(), trail];
    }""")
    theirs = np.array(Image.open(io.BytesIO(base64.b64decode(url.split(",")[1]))), int)
    assert abs(theirs - ours.image)[ours.image[..., 3] == 255].mean() < 3
    spots = [[2 * spot["x"] - 1, 1 - 2 * spot["y"]] for spot in trail[:4]]
    np.testing.assert_allclose(
        spots, ours.project(scene.places.trail[:4])[0] / Surface.extent, atol=0.01
    )


def test_a_name_with_markup_stays_text(visit):
    page = visit(viz.record("random", name=MARKUP, steps=2))
    assert page.text_content("h1") == table(page, "seats")[0][1] == MARKUP
    assert page.title().startswith(MARKUP)
    assert page.locator("option", has_text="onerror").count() == 1
    assert page.locator("img").count() == 0


@pytest.mark.parametrize(
    ("rules", "options"),
    [({"n": 1, "k": 0, "agents": 1}, {"view": "map"}), ({"n": 64, "agents": 30}, {"follow": 29})],
)
def test_extreme_games_play(visit, rules, options):
    episode = viz.record("random", seed=2**62 + 1, steps=1, **rules)
    page = visit(episode, **options)
    picture(page)
    page.keyboard.press("m")
    page.keyboard.press("Space")
    expect(page.locator("#step")).to_have_text("1", timeout=30_000)
    assert page.inner_text("#seats .followed td:last-child") == f"{episode.scores[-1]:.3f}"
    assert str(2**62 + 1) in page.inner_text("header")


def test_the_page_shows_open_moves_and_who_hears_whom(visit):
    episode = viz.record("flip-in-turn", "open", "jump-public", steps=3, network="star")
    page = visit(episode, first=3)
    bit = (int(episode.points[3, 0]) ^ int(episode.starts[3, 0])).bit_length() - 1
    own, other, *_ = table(page, "seats")
    assert own[2].endswith(f"flip {bit}") and own[3:5] == ["kept", "1"]
    assert other[2:4] == ["public, jump", "shared"]
    assert page.inner_text("#heard") == "Seat 0 hears 1 to 7."
    page.keyboard.press("5")
    assert page.inner_text("#heard") == "Seat 5 hears 0."
    assert [page.locator(f"#network {kind}").count() for kind in ("circle", "line.heard")] == [8, 1]
    assert int(table(page, "memories")[0][1], 2) in episode.points[:, [0, 5]]


def alliance(**rules):
    return viz.record("coin", "alliance", "coin", **{"steps": 6, "n": 8} | rules)


def filled(page, name, spots):
    """For each spot, the kinds of tie whose shapes cover it."""
    script = """([name, spots]) => spots.map(([x, y]) =>
        [...document.querySelectorAll(`#${name} [data-tie]`)]
            .filter((path) => path.isPointInFill(new DOMPoint(x, y)))
            .map((path) => path.dataset.tie))"""
    picture(page)
    return page.evaluate(script, [name, np.array(spots, float).tolist()])


@pytest.mark.parametrize("rules", GAMES.values(), ids=GAMES)
def test_the_page_draws_the_recorded_ties(visit, rules):
    episode = alliance(**rules)
    page, seats = visit(episode), len(episode.names)
    assert page.inner_text("#step") == "1"
    pairs, spots = zip(*spots_of(episode).items(), strict=True)
    for step in (4, 0, 6):
        page.locator("#scrub").fill(str(step))
        assert filled(page, "diagram", spots) == [kinds(episode, step, *pair) for pair in pairs]
    page.locator("#diagram text[data-seat='1']").click()
    names = page.locator("#strips .name")
    rows = [
        (int(name.text_content().split()[-1]), float(name.get_attribute("y")) - 4)
        for name in names.all()
    ]
    assert {seat for seat, _ in rows} >= set(np.flatnonzero(episode.offers[:, 1].any(axis=0)))
    band = page.eval_on_selector("#strips path", "(path) => path.getBBox().width")
    aside = 0.19 * np.clip(340 // len(rows), 13, 24)
    for step, (seat, y) in itertools.product(range(1, 7), rows[:4]):
        x = 104 + band * step / 6 - 2
        expected = [kinds(episode, step, 1, seat), kinds(episode, step, seat, 1)]
        assert filled(page, "strips", [(x, y - aside), (x, y + aside)]) == expected
    mutual = (episode.reports & episode.reports.swapaxes(1, 2))[1:].sum(axis=(1, 2)) / 2
    np.testing.assert_allclose(charted(page, "tie-counts")[1][-1], mutual, atol=1e-3)
    assert len(table(page, "seats")) == seats


def test_the_page_leads_with_the_alliances_and_has_no_memories(visit):
    page = visit(alliance(network="ring"))
    assert page.locator("#seats th").all_inner_texts()[2:] == ["tells", "hears", "reward", "score"]
    for view in ("Alliances", "Sphere", "Map", "Alliances"):
        expect(page.locator("#views [aria-pressed=true]")).to_have_text(view)
        assert page.is_visible("#diagram") == (view == "Alliances") != page.is_visible("#land")
        for word in ("memor", "public", "private", "best", "evaluated"):
            assert word not in page.inner_text("body")
        picture(page)
        page.keyboard.press("m")
    page.click("#views >> text=Map")
    assert page.is_visible("#land")


def test_the_pages_map_is_right_where_it_holds_only_the_changes(visit):
    episode = alliance(n=14, agents=2, intensity_start=0.5)
    page = visit(episode, view="map", first=1)
    assert page.evaluate("moments.map((moment) => 'at' in moment.map)") == [False] + [True] * 5
    points, fitness = page.evaluate("[[...gridPoints], [...mapAt(4).fitness]]")
    np.testing.assert_allclose(fitness, episode.fitness(5, points), atol=0.002)


@pytest.mark.parametrize("rules", [{"agents": 1}, {}, {"agents": 32}, {"agents": 128, "steps": 2}])
def test_the_alliances_fit_a_phone_and_names_stay_text(visit, rules):
    page = visit(alliance(name="<img src=x>" + MARKUP, **rules), last=2)
    page.set_viewport_size({"width": 360, "height": 740})
    page.keyboard.press("1")
    page.wait_for_function("() => document.documentElement.scrollWidth <= 360")
    box = page.locator("#diagram").bounding_box()
    assert box["width"] > 300 and box["y"] + box["height"] < 740
    assert page.locator("img").count() == 0
    if rules.get("agents") != 128:
        assert "<img src=x>…" in page.text_content("#diagram")


def test_a_game_with_neither_memories_nor_alliances_opens_on_still_ground(visit, monkeypatch):
    monkeypatch.setattr(AllianceGame, "views", ("sphere", "map"))
    page = visit(alliance(intensity_start=1, intensity_end=1))
    assert page.is_visible("#land") and page.locator("#diagram, #strips, #bests").count() == 0
    assert "raised" not in page.inner_text("body")
    sphere = picture(page)
    page.click("#flat")
    assert picture(page) != sphere
