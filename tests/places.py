import csv
from pathlib import Path

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests" / "samples"  # of each stored format, as its release wrote it


def keeps_the_columns_of(sample, written):
    """Whether a CSV file starts each line as the sample does. Later versions add columns."""
    old, new = (list(csv.reader(p.read_text("utf-8").splitlines())) for p in (sample, written))
    return old == [line[: len(old[0])] for line in new]
