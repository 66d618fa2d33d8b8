"""Matrices of interactions as people keep them, from text, workbooks and pandas tables."""

import csv
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from cmas_env import InputError
from cmas_env.readers.landscapes.interactions import as_interactions

# Row 2 is empty, and so is the last column, which are the cases that lose a row or a column.
READS = ((0, 1, 3), (1, 0), (2,), (3, 0, 1, 2), (4, 2, 3))
NAMES, NUMBERS, LETTERS = ["Frame", "Wheel", "Lamp", "Brake", "Cable"], [*"12345"], [*"ABCDE"]
WEIGHTS = ["0.25", "2", "-1", "0.5"]


def table(marks="x", blank="", diagonal=None, header=None, sides=(), corner=""):
    rows = [
        [marks[(row + at) % len(marks)] if at in read else blank for at in range(5)]
        for row, read in enumerate(READS)
    ]
    for at, row in enumerate(rows):
        row[at] = blank if diagonal is None else diagonal[at]
        row[:0] = [side[at] for side in sides]
    rows[:0] = [[corner] * len(sides) + header] if header else []
    return "".join(",".join(row) + "\n" for row in rows)


def as_number(cell):
    try:
        return float(cell)
    except ValueError:
        return cell or None


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for row in csv.reader(io.StringIO(text)):
            sheet.append(list(map(as_number, row)))
    book.save(path / "matrix.xlsx")
    return path / "matrix.xlsx"


def saved(path, text):
    (path / "matrix.csv").write_text(text, "utf-8")
    return path / "matrix.csv"


PLAIN = table(header=NAMES, sides=[NAMES])
NUMBERED = [f"{number} {name}" for number, name in zip(NUMBERS, NAMES, strict=True)]
DOTTED = ["1.1", "1.2", "1.30", "2.1", "2.2"]
FORMS = [
    (PLAIN, "in the order ['Frame', "),
    (table("X", header=NUMBERS, sides=[NUMBERED], corner="Part"), "order ['1 Frame', "),
    (PLAIN.replace("\n", ",checked\n"), "skipped the text from column 7"),
    (table("x", "o", "xxxxx"), ""),
    (table("1", "0"), ""),
    (table("y", "n"), ""),
    (table("✓", "-", header=NAMES), "took ['✓'] for marks"),
    (table("SEM", diagonal="SSSSS"), "took ['E', 'M', 'S'] for marks"),
    (table(WEIGHTS, "0", header=NAMES, sides=[NAMES]), "dropped its size"),
    (table("123", "0", "76543", sides=[NAMES]), "dropped its size"),
    (table("1", "0", header=NUMBERS, sides=[NUMBERS], corner="0"), "first column for labels"),
    (table("1", "0", header=LETTERS, sides=[LETTERS], corner="0"), "order ['A', "),
    (table(WEIGHTS, "", LETTERS, LETTERS, [LETTERS], "Bicycle"), "dropped its size"),
    (table("x", "", LETTERS, LETTERS, [[f"{each}: part" for each in LETTERS]]), "'A: part'"),
    (table("x", "", NAMES, NAMES, [NAMES]), "order ['Frame', "),
    (table(header=LETTERS, sides=[NAMES]), "order ['Frame', "),
    (table(WEIGHTS, header=DOTTED, sides=[["Bike"] * 5, NAMES, DOTTED], corner="id"), "its size"),
    ("A bicycle,,,,,,\n,,,,,,\n" + table(header=NUMBERS, sides=[NAMES, NUMBERS]), "as a title"),
    (table("1", diagonal="-----", sides=[NAMES]) + "\nDrawn up in May\n", "as notes"),
    (table(diagonal="xxxxx", header=NUMBERS), "order [1, 2, 3, 4, 5]"),
]


@pytest.mark.parametrize(("text", "said"), FORMS)
def test_a_form_reads_alike_from_text_a_workbook_and_pandas(text, said, tmp_path, caplog):
    path = saved(tmp_path, text)
    assert as_interactions(path).reads == READS
    assert len(caplog.messages) == bool(said) and said in caplog.text
    assert as_interactions(pd.read_csv(path, header=None)).reads == READS
    assert as_interactions(workbook(tmp_path, matrix=text)).reads == READS
    for separator in ";\t":
        assert as_interactions(saved(tmp_path, text.replace(",", separator))).reads == READS


@pytest.mark.parametrize(
    "text",
    [
        table("SEM"),
        table(header=NAMES),
        table("1", sides=[NAMES]),
        PLAIN.replace("\n", ",\n"),
        PLAIN.replace("Lamp", '"Front\nlamp"'),
        "".join(line.rstrip(",") + "\n" for line in PLAIN.splitlines()),
        ",,,,,,\n"
        + "".join(f",{line}\n" for line in table(header=NUMBERS, sides=[NUMBERS]).split()),
        table("1", "0", header=NUMBERS, sides=[NUMBERS])[1:].replace(",", " "),
        table(WEIGHTS, "0").replace(",", ";").replace(".", ","),
        table("1", "NA", header=NAMES, sides=[NAMES]),
    ],
)
def test_empty_rows_and_columns_keep_their_places(text, tmp_path):
    assert as_interactions(saved(tmp_path, text)).reads == READS


@pytest.mark.parametrize("options", [{}, {"index_col": 0}])
@pytest.mark.parametrize("labels", [NAMES, NUMBERS])
@pytest.mark.parametrize(("marks", "blank"), [("x", ""), (WEIGHTS, ""), (WEIGHTS, "0")])
def test_a_pandas_table_is_read_by_its_labels(marks, blank, labels, options, tmp_path):
    frame = pd.read_csv(saved(tmp_path, table(marks, blank, None, labels, [labels])), **options)
    columns = [*frame.columns[:-5], *frame.columns[:-6:-1]]
    assert as_interactions(frame[columns]).reads == READS


def test_the_diagonal_follows_the_labels(tmp_path):
    text = ",Pin,Nut,Bolt\nBolt,,x,Bolt\nNut,x,Nut,\nPin,Pin,,\n"
    assert as_interactions(saved(tmp_path, text)).reads == ((0, 1), (1, 2), (2,))


@pytest.mark.parametrize("text", [table("x", "o"), table("12", "0", sides=[NAMES]), table("SEM")])
def test_a_first_row_that_pandas_took_for_the_header_is_pointed_out(text, tmp_path):
    with pytest.raises(InputError, match="header=None"):
        as_interactions(pd.read_csv(saved(tmp_path, text)))


def test_a_workbook_has_one_sheet_with_a_matrix(tmp_path, caplog):
    assert as_interactions(workbook(tmp_path, help="Mark with x", parts=PLAIN)).reads == READS
    assert "read the sheet 'parts'" in caplog.text
    with pytest.raises(InputError, match=r"\['old', 'new'\] each hold a matrix"):
        as_interactions(workbook(tmp_path, old=PLAIN, new=PLAIN))
    with pytest.raises(InputError, match=r"sheet 'parts', line 2 .*'maybe'"):
        as_interactions(workbook(tmp_path, year="2020", parts=PLAIN.replace("x", "maybe", 1)))


TWICE = "".join(f"{line}\n,,2,,,\n" for line in PLAIN.split()).replace("\n,,2,,,", "", 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN.replace("Brake,x,x,x,,\n", ""), "4 rows and 5 columns"),
        (table("1", "0") + "0,1,1,0,0\n", "6 rows and 5 columns"),
        (table("1", "0", header=NUMBERS).replace("0,0,0,0,0\n", ""), "4 rows and 5 columns"),
        (PLAIN + "Total,2,2,2,2,0\n", "ends with 'Total'"),
        (table(header=NAMES).replace("\n", ",seen by us\n"), "column 6 holds text"),
        (PLAIN.replace("\nCable", "\nChain"), r"rows \['Chain'\], but no such columns"),
        (PLAIN.replace("Wheel,x", "Wheel,?"), "line 3 .*'\\?' in the matrix's column 1 is no mark"),
        (table("1", "0").replace("0,0,0,0,0", "0,,0,0,0"), "line 3 .*may be a missing value"),
        (table("H", "L"), "any of them may mean no interaction"),
        (PLAIN.replace(",", " "), "spaces cannot show an empty cell"),
        (",,,,,\n" + "".join(f",{line}\n" for line in table().split()), "leave open where"),
        (TWICE, "two lines.*save one line"),
        ("source,target\n0,1\n1,0\n", "list of edges.*save a square matrix"),
        ("".join(f"{name},Frame,1\n" for name in NAMES * 50), "list of edges"),
        ('<?xml version="1.0"?>\n<matrix>\n<row>1</row>\n</matrix>', "XML.*export the matrix"),
        ("", "holds no matrix"),
        ("1,0,0,1\n" * 300, "300 rows"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cause(text, cause, tmp_path):
    with pytest.raises(InputError, match=cause) as refusal:
        as_interactions(saved(tmp_path, text))
    assert str(refusal.value).count("matrix.csv") == 1


def test_any_small_table_is_read_or_refused_but_never_crashes(tmp_path):
    rng, cells = np.random.default_rng(0), ["", "", "", "x", "0", "1", "2", "A", "B", "Hub", "-"]
    refused = 0
    for _ in range(500):
        rows = (rng.choice(cells, rng.integers(2, 6)) for _ in range(rng.integers(1, 6)))
        try:
            as_interactions(saved(tmp_path, "\n".join(map(",".join, rows))))
        except InputError:
            refused += 1
    assert 0 < refused < 500
