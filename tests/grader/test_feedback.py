"""From a real assignment to the words in a made-up student's PDF."""

import pytest
from pypdf import PdfReader
from typer.testing import CliRunner

from flecha.cli import app
from generator.tables.writing import write_table

PROBLEM = """
title = "Spring"
[parameters]
k = { value = 4, unit = "kN/mm" }
P = { value = 50, unit = "kN" }
[[ask]]
name = "delta"
answer = "P/k"
unit = "mm"
[[ask]]
name = "W"
answer = "P^2/(2*k)"
unit = "J"
form = "formula"
"""
ASSIGNMENT = """
title = "Lista 1"
language = "pt"
roster = "roster.csv"
due = 2027-03-10T23:59:00-03:00
engine = "{engine}"
problems = [{{ use = "spring.toml" }}]
[grading]
late_penalty = 0.2
"""
MARKUP = r"#panic() \input{x} $_50%"


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).output


def words(pdf):
    return "".join("".join(page.extract_text() for page in PdfReader(pdf).pages).split())


@pytest.mark.parametrize("engine", ["typst", pytest.param("latex", marks=pytest.mark.latex)])
def test_feedback(tmp_path, engine):
    (tmp_path / "spring.toml").write_text(PROBLEM)
    (tmp_path / "set.toml").write_text(ASSIGNMENT.format(engine=engine))
    write_table(tmp_path / "roster.csv", ["id", "name"], [["00429", "Ana"], ["2", "Bia"]])
    sent = [["2027-03-12", "429", "-12,5 mm", MARKUP]]
    write_table(tmp_path / "sent.csv", ["date", "id", "1a", "1b"], sent)
    run("generate", tmp_path / "set.toml", "--no-pdf")

    said = run("grade", tmp_path / "set", tmp_path / "sent.csv")
    assert "Graded 1 of 2 students; mean 0.40 out of 2." in said
    assert "sent.csv, line 2: 00429 1b:" in said
    ana, bia = (words(tmp_path / f"set/graded/feedback/{name}.pdf") for name in ("00429", "2"))
    for text in ("Nota: 0,4 de 2", "desconto de 20%", "-12,5 mm", "0,5 de 1", "= 12,5", MARKUP):
        assert text.replace(" ", "") in ana
    assert "Nenhumarespostafoirecebida" in bia
