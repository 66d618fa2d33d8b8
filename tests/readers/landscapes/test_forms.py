"""Files in the shapes that researchers publish, and what is said of each."""

import json
import subprocess
import sys

import numpy as np
import openpyxl
import pytest

from cmas_env import InputError, Landscape
from cmas_env.readers.landscapes import sheet

VALUES = [0.5, 0.125, 0.75, 0.25]
POINTS = ["00", "01", "10", "11"]


@pytest.fixture(autouse=True, params=[1 << 17, 1], ids=["row by row", "by columns"])
def block_size(request, monkeypatch):
    monkeypatch.setattr(sheet, "_BLOCK", request.param)


def table(head, row, points=POINTS, values=VALUES):
    rows = (
        row.format(*point, p=point, v=value) for point, value in zip(points, values, strict=True)
    )
    return "\n".join([head, *rows, ""]).lstrip("\n")


def load(tmp_path, content, name="land.csv", **options):
    (tmp_path / name).write_text(content)
    return Landscape.load(tmp_path / name, **options)


LETTERS = ["AC", "AT", "GC", "GT"]
STACKED = table("base,x,y,speed,build", "1,{0},{1},{v},2.1") + table("", "1,{0},{1},0.9,2.10")
BOXED = {point: [value] for point, value in zip(POINTS, VALUES, strict=True)}
SEVERAL = json.dumps([{"id": 0, "body": dict.fromkeys(POINTS, 1)}, {"id": 1, "body": BOXED}])
TWO_HEADERS = table("binary,counts,glow\ngenotype,red,red", "{p},7{p},{v}")
READ = [
    (table("# MAGELLAN\n2 2", "{0} {1} {v}"), {}, "points from columns '1', '2'"),
    (table("a,b,fitness", "{0},{1},{v}", ["11", "12", "21", "22"]), {}, "point 0 is '11'"),
    (json.dumps(BOXED), {}, "nothing skipped"),
    (SEVERAL, {"where": {"id": 1}}, "skipped 4 rows by column 'id'"),
    (json.dumps({"name": ["x"], "body": BOXED}), {}, "skipped column 'name'"),
    (TWO_HEADERS, {"fitness": "3"}, "fitness from column 'red'"),
    (TWO_HEADERS, {"fitness": "glow"}, "skipped line 2"),
    (table("name,p,q,fitness", "{p},{0},{1},{v}"), {}, "skipped columns 'p', 'q'"),
    (table("name,p,q,yield", "{p},{0},{1},{v}"), {}, "fitness from column 'yield'"),
    (table("seq,yield", "{p},{v}", LETTERS[::-1], VALUES[::-1]), {}, "point 0 is 'AC'"),
    (table("Title\nseq;yield", "M{0}KK{1};{v}", LETTERS).replace(".", ","), {}, "is 'MAKKC'"),
    (table("seq,yield", "{p},{v}", ["SA", "SD", "NA", "ND"]), {"wild_type": "SA"}, "is 'SA'"),
    (table("", "{p} {v}", LETTERS), {}, "points from column '1'"),
    (table("s1,s2,yield", "{0},{1},{v}", LETTERS), {}, "columns 's1', 's2'"),
    (table("bits,yield", "{p},{v}", ["10", "11", "00", "01"]), {"wild_type": "10"}, "is '10'"),
    (
        table("x,y,yield", "{0},{1},{v}", [(a, b) for a in ("wt", "mut") for b in ("-1", "1")]),
        {"bits": ["x", "y"], "wild_type": "wt,-1"},
        "point 0 is 'wt,-1'",
    ),
    (table("a,b,ok,fitness", "{0},{1},1,{v}"), {}, "skipped column 'ok'"),
    (table("a,b,yield,degrees", "{0},{1},{v},37"), {}, "skipped column 'degrees'"),
    (table("2,2,,\na,b,rate,err\n,,0.1,", "{0},{1},{v},{v}"), {"fitness": "rate"}, "line 3, with"),
    (table("bits,rate\n(none),(1/h)", "{p},{v}"), {}, "skipped line 2"),
    (table("bits,fitness\ncode,per hour", "{p},{v}") + "Total,1.625", {}, "skipped lines 2, 7"),
    (table("seq,fitness", "{p},{v}", LETTERS) + "Mean,0.4", {}, "skipped line 6"),
    (table("bits,fitness", "{p},{v}") + "00,0.25\n00,0.75", {"replicates": "mean"}, "up to 3 rows"),
    (table("bits,fitness", "{p},{v}") + "00,0\n00,0.6", {"replicates": "median"}, "the median"),
    (STACKED, {"where": {"build": "2.1"}}, "skipped 4 rows by column 'build'"),
    (STACKED.replace("2.10", "3").replace("2.1", "2.0"), {"where": {"Build": 2}}, "skipped 4"),
    (table("bits,cost", "{p},{v}", values=[1 - v for v in VALUES]), {"minimise": True}, "lower is"),
    (table("bits,growth in SD medium", "{p},{v}"), {}, "'growth in SD medium'"),
    (table("a,b,var_effect", "{0},{1},{v}"), {}, "'var_effect'"),
    (table("genotype,growth,viable", "{p},{v},{1}"), {}, "skipped column 'viable'"),
    (table("[run 3]\nbits,rate,unit", "{p},{v},[1/h]"), {}, "skipped column 'unit'"),
    (table("seq,day,fitness", "{p},1,{v}", LETTERS), {}, "points from column 'seq'"),
    (
        table("seq,replicate,fitness", "{p},0,{v}", LETTERS) + table("", "{p},1,{v}", LETTERS),
        {"replicates": "mean"},
        "points from column 'seq'",
    ),
    (
        table("x,y,rate", "{0},{1},{v}", [(a, b) for a in ("max", "min") for b in ("mean", "sum")]),
        {"bits": ["x", "y"]},
        "nothing skipped",
    ),
    ("0.5, 0.125, 0.75, 0.25", {}, "in the order of the points"),
    ("0,5;0,125;0,75;0,25\n", {}, "in the order of the points"),
    ("fitness\n0.5\n0.125\n\n0.75\n0.25", {}, "in the order of the points"),
    ('// typed\n{"00": 0.5, "01": 0.125, "10": 0.75, "11": 0.25,}', {}, "nothing skipped"),
    (json.dumps(VALUES), {}, "in the order of the points"),
    (json.dumps(dict(zip(POINTS, VALUES, strict=True))), {}, "nothing skipped"),
    (json.dumps([{"x": p, "y": v} for p, v in zip(LETTERS, VALUES, strict=True)]), {}, "'y'"),
    (
        json.dumps(
            {
                "wildtype": "GT",
                "data": {
                    "genotypes": LETTERS[::-1],
                    "phenotypes": VALUES,
                    "stdeviations": [0.1, 0.2] * 2,
                },
            }
        ),
        {},
        "skipped column 'stdeviations'; point 0 is 'GT'",
    ),
]


@pytest.mark.parametrize(("content", "options", "said"), READ)
def test_a_form_reads_right_and_says_how(content, options, said, tmp_path):
    landscape = load(tmp_path, content, **options)
    assert landscape.values.tolist() == VALUES
    assert said in landscape.reading


def test_lower_values_become_the_peaks(tmp_path):
    content = table("bits,seconds", "{p},{v}", values=[30, 10, 50, 20])
    assert load(tmp_path, content, minimise=True, rescale=True).values.tolist() == [0.5, 1, 0, 0.75]


EIGHT = [f"{point:03b}" for point in range(8)]
SPARSE, TENS, BINARY = [0] * 7 + [0.9], [1, 10, 100, 1] * 2, [0, 1, 1, 0, 0, 0, 1, 0]


@pytest.mark.parametrize("values", [SPARSE, TENS, BINARY])
@pytest.mark.parametrize(
    ("head", "row"), [("genotype", "{p}"), ("x", "{p}"), ("a,b,c", "{0},{1},{2}")]
)
@pytest.mark.parametrize("other", ["sd", "noise"])
def test_a_fitness_that_looks_like_bits_is_never_passed_over(values, head, row, other, tmp_path):
    content = table(f"{head},activity,{other}", row + ",{v},0.0{p}7", EIGHT, values)
    with pytest.raises(InputError, match=r"--fitness-column|--bit-columns|no 0 or 1"):
        load(tmp_path, content, fill=0, rescale=True)
    named = load(tmp_path, content, fitness="activity", rescale=True)
    assert named == Landscape(values, rescale=True)


def test_a_mostly_zero_fitness_is_read_where_nothing_else_could_be(tmp_path):
    assert load(tmp_path, table("x,activity", "{p},{v}", EIGHT, SPARSE)) == Landscape(SPARSE)


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (
            table("seq,y", "{p},{v}", ["AC", "AT", "AG", "GT"]),
            {},
            r"site 2 of column 'seq'.*C, G, T",
        ),
        (table("seq,fitness", "{p},{v}", LETTERS) + "GTA,0.1", {}, "line 6: 'GTA' is no point"),
        (table("seq,fitness\nGTA,0.1", "{p},{v}", LETTERS), {}, "line 2: 'GTA' is no point"),
        (table("seq,y", "{p},{v}", LETTERS), {"wild_type": "AA"}, "'AA' is none of its points"),
        (table("name,p,q,fitness", "{p},{1},{0},{v}"), {}, "each of columns"),
        (SEVERAL, {}, "2 landscapes; choose one.*--where id=0"),
        (TWO_HEADERS, {"fitness": "red"}, "by its number, 2 or 3"),
        (table("who,fitness", "{p},{v}", ["none", "A", "B", "A-B"]), {}, "members or mutations"),
        (table("", "{p} 0.{p}3 {v}") + "\n1 0.5\n2 0.7", {}, "second table starts on line 6"),
        ("2 1\n0\n1\n1\n0\n" + "0.25\n" * 8, {"fill": 0, "rescale": True}, "an NK instance"),
        (STACKED, {"fitness": "speed"}, "--replicates mean, or choose rows with where="),
        (STACKED, {"where": {"build": "9"}}, r"no row has '9'.*'2.1', '2.10'"),
        (STACKED, {"where": {"biuld": "9"}}, "did you mean 'build'"),
        (STACKED, {"replicates": "avg"}, "mean, median"),
        (
            table("bits,rate,spread", "{p},{v},0.{p}3", values=["<0.1", "ND", "ND", 0.4]),
            {},
            "'rate'",
        ),
        (
            table("bits,rate,time", "{p},{v},0.{p}3", values=["dead", "dead", 1.2, 0.4]),
            {},
            "'rate'",
        ),
        ("1,250;2,500;980;3,125", {"rescale": True}, "group thousands"),
        ("1.250;2,5;980;3", {"rescale": True}, "use one decimal mark"),
        ("bits\n00\n01\n10\n11", {"rescale": True}, "points, but no fitness"),
        (f"[1, {10**400}]", {}, "too large"),
        ("0.1,0.2,0.3,0.4,0.5", {}, "5 values with no points"),
        ("0.1\n0.2\nhigh\n0.4", {}, "value 3 of the list"),
        ('{"00": 0.1, "00": 0.2}', {}, "given twice"),
        ('{"genotypes": ["0", "1"], "phenotypes": [0.5]}', {}, "differ in length"),
        (table("bits,fitness", "{p},{v}"), {"sheet": "one"}, "no workbook"),
    ],
)
def test_a_doubtful_file_is_refused(content, options, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, content, **options)


def test_a_half_fraction_design_is_no_outcome(tmp_path):
    content = table("a,b,c,rate", "{0},{1},{2},{v}", ["000", "011", "101", "110"])
    assert load(tmp_path, content, fill=0).values[[0, 3, 5, 6]].tolist() == VALUES


def test_a_missing_point_is_filled_after_lower_has_become_better(tmp_path):
    content = table("bits,seconds", "{p},{v}", values=[30, 10, 50, "NA"])
    landscape = load(tmp_path, content, minimise=True, rescale=True, fill=0)
    assert landscape.values.tolist() == [0.5, 1, 0, 0] and "0 is the worst" in landscape.reading


@pytest.mark.parametrize("name", ["book.xlsx", "values.npy"])
def test_a_damaged_file_reads_or_is_refused_but_never_crashes(name, tmp_path):
    book, path, refused = openpyxl.Workbook(), tmp_path / name, 0
    for row in zip(POINTS, VALUES, strict=True):
        book.active.append(row)
    book.save(path) if name == "book.xlsx" else np.save(path, VALUES)
    whole = path.read_bytes()
    for at in range(6, len(whole), 1 + len(whole) // 150):
        path.write_bytes(whole[:at] + b"(" + whole[at + 1 :])
        try:
            Landscape.load(path)
        except InputError:
            refused += 1
    assert refused > 10


def test_numpy_files_load_without_pickle(tmp_path):
    np.save(tmp_path / "values.npy", VALUES)
    assert Landscape.load(tmp_path / "values.npy") == Landscape(VALUES)
    np.save(tmp_path / "values.npy", np.array(VALUES, object))
    with pytest.raises(InputError, match="no pickle is loaded"):
        Landscape.load(tmp_path / "values.npy")


def test_a_workbook_reads_as_its_sheet(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "book.xlsx"
    page = book.create_sheet("data")
    for row in [
        ["My data"],
        [],
        [None, "bits", "rate"],
        *([None, int(p), v] for p, v in zip(POINTS, VALUES, strict=True)),
    ]:
        page.append(row)
    book.save(path)
    assert Landscape.load(path) == Landscape(VALUES)
    book.active.append(["Notes"])
    book.save(path)
    with pytest.raises(InputError, match="--sheet"):
        Landscape.load(path)
    assert Landscape.load(path, sheet="data").reading.count("sheet 'data'") == 1
    page["XFD1000000"] = 1
    book.save(path)
    with pytest.raises(InputError, match="limit of 50,000,000 cells"):
        Landscape.load(path, sheet="data")


REFUSE = """
import resource, sys, cmas_env
try:
    cmas_env.Landscape.load(sys.argv[1])
except cmas_env.InputError as error:
    print(error)
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs sparse files, and /proc")
@pytest.mark.parametrize(("size", "cause"), [(5 << 30, "limit of 4,096 MB"), (1 << 30, "25 bits")])
def test_size_is_checked_before_reading(size, cause, tmp_path):
    rows = b"".join(b"%s,0.5\n" % f"{point:025b}".encode() for point in range(20_000))
    with (tmp_path / "large.csv").open("wb") as file:
        file.write(b"bits,fitness\n" + rows)
        file.seek(size)
        file.write(rows)
    run = subprocess.run([sys.executable, "-c", REFUSE, file.name], capture_output=True, text=True)
    message, kilobytes = run.stdout.splitlines()
    assert cause in message and int(kilobytes) < 300_000


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
@pytest.mark.parametrize(("start", "value"), [(b"", b"5\n"), (b"", b"5;"), (b"[", b"5,")])
def test_too_long_a_list_is_refused_before_it_is_read(start, value, tmp_path):
    (tmp_path / "list").write_bytes(start + value * (17 << 20))
    run = subprocess.run([sys.executable, "-c", REFUSE, tmp_path / "list"], capture_output=True)
    message, kilobytes = run.stdout.splitlines()
    assert b"limit of 2^24" in message and int(kilobytes) < 300_000


def test_every_command_says_what_it_read(cmas, tmp_path):
    (tmp_path / "a.csv").write_text(STACKED)
    words = f"--landscape {tmp_path / 'a.csv'} --where build=2.1 --minimise --steps 2"
    for command in (
        "evaluate random --episodes 1",
        f"watch random --out {tmp_path / 'a.html'}",
        "reproduce --dry-run",
    ):
        (line,) = [line for line in cmas(f"{command} {words}").err.splitlines() if "a.csv" in line]
        assert all(part in line for part in ("'x', 'y'", "'speed'", "skipped", "lower is better"))
    assert "did you mean" in cmas(f"evaluate rtss {words}").mistake
    assert "COLUMN=VALUE" in cmas(f"evaluate rtts {words} --where build").mistake


def test_the_landscape_command_shows_a_file_that_cannot_be_played_yet(cmas, tmp_path):
    sequences = [a + b + c for a in "AG" for b in "CT" for c in "DN"]
    (tmp_path / "a.csv").write_text(
        table("seq,time", "{p},{v}", sequences, [9, 3, 4, 8, 2, "NA", 7, 6])
    )
    words = f"landscape {tmp_path / 'a.csv'} --minimise --out {tmp_path / 'a.png'}"
    shown = cmas(words, "--json").json
    figures = [
        shown[name] for name in ("n", "missing", "lowest", "highest", "best_point", "local_peaks")
    ]
    assert figures == [3, 1, 2, 9, "GCD", 4]
    assert "--fill" in shown["obstacle"]
    assert "It can be played" in cmas(f"{words} --fill 0 --rescale").out
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
