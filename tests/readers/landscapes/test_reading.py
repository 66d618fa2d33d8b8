import numpy as np
import pytest

from cmas_env import InputError, Landscape, evaluate
from cmas_env.readers.landscapes import sheet

N = 6
NK = {"n": N, "k": 2, "landscape_seed": 5}


@pytest.fixture(autouse=True, params=[1 << 17, 1], ids=["row by row", "by columns"])
def block_size(request, monkeypatch):
    """Only the blocks after a file's first take the quick way."""
    monkeypatch.setattr(sheet, "_BLOCK", request.param)


@pytest.fixture(scope="module")
def nk():
    return Landscape.from_nk(**NK)


def lines(landscape, form):
    values = landscape.values.tolist()
    return "\n".join(form(f"{x:0{N}b}", repr(value)) for x, value in enumerate(values)) + "\n"


def plain(bits, value):
    return f"{bits},{value}"


def european(bits, value):
    return f"{bits};{value.replace('.', ',')}"


def spread(bits, value):
    return ",".join([*bits, value])


FORMS = {
    "plain": ("bits,fitness\n", plain, "utf-8"),
    "byte-order mark": ("bits,fitness\n", plain, "utf-8-sig"),
    "UTF-16 with tabs": ("bits\tfitness\n", lambda b, v: f"{b}\t{v}", "utf-16"),
    "UTF-16 unmarked": ("bits,fitness\n", plain, "utf-16-be"),
    "Western code page": ("Höhenprofil\nGénotype,fitness\n", plain, "cp1252"),
    "Cyrillic code page": ("точка;оценка\n", european, "cp1251"),
    "Japanese code page": ("表,適応度\n", plain, "shift_jis"),
    "decimal commas": ("bits;fitness\n", european, "utf-8"),
    "declared separator": ("sep=;\nbits;fitness\n", european, "utf-8"),
    "quoted commas": ("bits,fitness\n", lambda b, v: f'"{b}","{v.replace(".", ",")}"', "utf-8"),
    "title": ("Fitness, measured; run 1\nRun,1\n,\n\nbits,fitness\n", plain, "utf-8"),
    "title and no header": ("My landscape\n", plain, "utf-8"),
    "empty rows": ("bits,fitness\r\n\r\n", lambda b, v: f"{b},{v}\r\n,\r\n  \r", "utf-8"),
    "letter case": (" BITS , Fitness \n", lambda b, v: f" {b} , {v} ", "utf-8"),
    "lost zeros": ("bits,fitness\n", lambda b, v: f"{int(b)},{v}", "utf-8"),
    "bits as floats": ("bits,fitness\n", lambda b, v: f"{int(b)}.0,{v}", "utf-8"),
    "bits kept as text": ("bits,fitness\n", lambda b, v: f'"=""{b}""",{v}', "utf-8"),
    "apostrophes": ("bits,fitness\n", lambda b, v: f"'{b},{v}", "utf-8"),
    "percent": ("bits,fitness\n", lambda b, v: f"{b},{float(v) * 100}%", "utf-8"),
    "spaces": ("bits fitness\n", lambda b, v: f"{b}   {v}", "utf-8"),
    "spaces and commas": ("bits fitness\n", lambda b, v: european(b, v).replace(";", " "), "utf-8"),
    "notes": ("bits,fitness,note\n", lambda b, v: f'{b},{v},"ok; 0|x"', "utf-8"),
    "comments": ("x,score\n", lambda b, v: f"{b},{v}\n# checked", "utf-8"),
    "numpy's header": ("# bits,fitness\n", plain, "utf-8"),
    "no header": ("", plain, "utf-8"),
    "other names": ("x,payoff\n", plain, "utf-8"),
    "fitness first": ("fitness,bits\n", lambda b, v: f"{v},{b}", "utf-8"),
    "margins": (",,,\n,bits,fitness,\n", lambda b, v: f",{b},{v},", "utf-8"),
    "index": (",bits,fitness,note\n", lambda b, v: f'{int(b, 2)},{b},{v},"a,\nb"', "utf-8"),
    "bit columns": ("a,b,c,d,e,f,fitness\n", spread, "utf-8"),
    "numbered columns": ("0,1,2,3,4,5,fitness\n", spread, "utf-8"),
    "bit columns, no header": ("", spread, "utf-8"),
    "truth values": (
        "a,b,c,d,e,f,fitness\n",
        lambda b, v: spread([str(bit == "1").upper() for bit in b], v),
        "utf-8",
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_scores_as_the_nk_landscape_does(form, nk, tmp_path):
    head, row, encoding = FORMS[form]
    path = tmp_path / "land.csv"
    path.write_bytes((head + lines(nk, row)).encode(encoding))
    assert Landscape.load(path) == nk
    scores = evaluate("random", episodes=7, landscape=path).scores
    assert np.array_equal(scores, evaluate("random", episodes=7, **NK).scores)


def load(tmp_path, text, **options):
    path = tmp_path / "land.csv"
    path.write_text(text)
    return Landscape.load(path, **options).values.tolist()


def test_bit_columns_read_as_the_string_would(tmp_path):
    text = "b0,b1,fitness\n1,0,.5\n0,1,.25\n0,0,0\n1,1,1\n"
    assert load(tmp_path, text) == [0, 0.25, 0.5, 1]
    assert load(tmp_path, text, bits=["B1", "b0"]) == [0, 0.5, 0.25, 1]


def test_named_columns_settle_an_ambiguous_file(tmp_path):
    text = "parent,child,cost,yield\n11,00,.7,0\n10,01,.5,.25\n01,10,.5,.5\n00,11,.5,1\n"
    with pytest.raises(InputError, match=r"'cost', 'yield' all hold numbers.*--fitness-column"):
        load(tmp_path, text)
    with pytest.raises(InputError, match=r"each of columns 'parent', 'child'.*--bit-columns"):
        load(tmp_path, text, fitness="yield")
    with pytest.raises(InputError, match="did you mean 'yield'"):
        load(tmp_path, text, fitness="yeild")
    assert load(tmp_path, text, fitness="Yield", bits="child") == [0, 0.25, 0.5, 1]


def test_columns_without_a_header_go_by_number(tmp_path):
    text = "00,0,3\n01,.25,2\n10,.5,2\n11,1,3\n"
    assert load(tmp_path, text, fitness="2", bits="1") == [0, 0.25, 0.5, 1]


def test_fill_and_rescale(tmp_path):
    text = "bits,fitness\n00,-2\n01,#N/A\n11,6\n"
    assert load(tmp_path, text, fill=0.25, rescale=True) == [0, 0.25, 0.25, 1]


def test_n_restores_a_zero_that_every_string_lost(tmp_path):
    assert load(tmp_path, "bits,fitness\n0,.5\n1,1\n", n=2, fill=0) == [0.5, 1, 0, 0]


def test_agreeing_duplicates_and_a_repeated_header_pass(tmp_path):
    assert load(tmp_path, "bits,fitness\n0,.5\n1,1\nbits,fitness\n0,0.50\n1,\n") == [0.5, 1]


GOOD = "00,.1\n01,.2\n10,.3\n11,.4\n"
REFUSED = [
    ("", "is empty"),
    ("bits,fitness\n", "no row has"),
    ("PK\x03\x04", "save the sheet as CSV"),
    ("bits,fitness\n00,.1\n11,.4\n", r"2 of 4 points \(the first is 01\) are missing.*--fill"),
    ("bits,fitness\n0,.1\n1,1.5\n", r"1 of 2 points \(1\) is outside \[0, 1\].*--rescale"),
    ("bits,fitness\n0,.1\n1,inf\n", "infinite"),
    (f"Title\n\nbits,fitness\n{GOOD}\n1,.9\n", "01 is 0.2 on line 5 and 0.9 on line 9"),
    (f"bits,fitness\n{GOOD}12,.5\n", "line 6: '12' in column 'bits' is no bit string"),
    (f"bits,fitness\n12,.5\n{GOOD}", "line 2: '12' in column 'bits' is no bit string"),
    (f"x,payoff\n12,.5\n{GOOD}", "line 2: '12' in column 'x' is no bit string"),
    (f"bits,fitness\n{GOOD}11,high\n", "line 6: the fitness 'high' is no number"),
    (f"bits,fitness\n{GOOD}1.01E+11,.5\n", "line 6: a spreadsheet has rounded"),
    (f"bits,fitness\n{GOOD}{'1' * 25},.5\n", "line 6 has 25 bits, but the limit is 24"),
    ("bits,fitness\n0,0,5\n1,0,25\n", "line 2 has 3 cells.*decimal comma needs quotes"),
    ("bits;fitness\n0;0,5\n1;1.250\n", "comma on line 2 and a point on line 3"),
    ("bits;fitness\n0;1,250\n1;950\n", "',' in the fitness on line 2 may be a decimal mark"),
    ("bits;fitness\n0;950\n1;1.250\n", "'.' in the fitness on line 3 may be a decimal mark"),
    ('bits,fitness,note\n00,.1,"5 inch\n01,.2,\n10,.3,\n', "line 2: .*quote left open"),
    ("bits,fitness,Fitness\n0,.1,.2\n1,.3,.4\n", "2 columns are called 'fitness'"),
    ("x1,x2,ok,fitness\n0,0,0,.1\n0,1,1,.2\n1,0,1,.3\n1,1,1,.4\n", "'ok' may be no bit"),
    ("a,b,fitness,ok\n0,0,.1,0\n0,1,.2,1\n1,0,.3,1\n1,1,.4,1\n", "not side by side"),
    ("a,b,fitness\n0,0,.1\n0,1,.2\n1,0,.3\n1,1,.4\n,10,.3\n", "line 6: '' in column 'a'"),
    (f"bits,fitness\n1{'0' * 16},.1\n1{'0' * 16},.2\n", "keeps 15 digits"),
]


@pytest.mark.parametrize(("text", "cause"), REFUSED)
def test_a_bad_file_is_refused_with_its_cause(text, cause, tmp_path):
    with pytest.raises(InputError, match=cause) as refusal:
        load(tmp_path, text)
    assert "land.csv" in str(refusal.value)
