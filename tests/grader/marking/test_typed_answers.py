import csv
from pathlib import Path

import pytest

with Path(__file__).with_name("typed-answers.csv").open(encoding="utf-8", newline="") as file:
    ROWS = list(csv.DictReader(file))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: ascii(row["typed"]))
def test_each_kind_of_typed_answer_gets_its_verdict(sheet, row):
    part = {"value": float(row["key"]), "unit": row["unit"], "scale": 20}
    assert sheet(part, language=row["language"]).mark(row["typed"]).verdict == row["verdict"]
