"""The answers in a table with one row per student, or one row per answer."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from generator.errors import FlechaError
from generator.model.units import parse_unit
from generator.tables.headings import Headings
from generator.tables.table import Row, Table
from grader.notices import Notice
from grader.submissions.labels import Labels, is_unit_column

Typed = dict[str, str]

HEADINGS = Headings(
    {
        "part": "part, parte, item, label, alínea, letra",
        "problem": "question, questão, pergunta, problem, problema, exercise, exercício",
        "answer": "answer, resposta, typed, response",
        "value": "value, valor, result, resultado",
        "unit": "unit, units, unidade",
    }
)


def is_one_per_answer(header: Sequence[str]) -> bool:
    meanings = set(map(HEADINGS.meaning, header))
    return bool(meanings & {"part", "problem"} and meanings & {"answer", "value"})


def one_per_student(table: Table, labels: Labels, notices: list[Notice]) -> Iterator[Typed]:
    columns: dict[str, list[int]] = defaultdict(list)
    units: dict[str, int] = {}
    for index, heading in enumerate(table.header):
        label = labels.named(heading)
        if label and label not in labels.asks:
            notices.append(Notice("file", "unknown_column", {"heading": heading}, file=table.file))
        elif label and is_unit_column(heading):
            units[label] = index
        elif label:
            columns[label].append(index)
            notices.extend(_other_unit(table, heading, label, labels))
    for row in table.rows:
        typed = {
            label: row.cells[found[0]] if len(found) == 1 else _agreed(table, row, label, found)
            for label, found in columns.items()
        }
        for label in units.keys() & typed.keys():
            typed[label] = _with_unit(typed[label], row.cells[units[label]])
        yield typed


def one_per_answer(table: Table, labels: Labels, notices: list[Notice]) -> Iterator[Typed]:
    part, problem, answer, value, unit = (
        HEADINGS.columns(table.header, meaning)[:1]
        for meaning in ("part", "problem", "answer", "value", "unit")
    )
    for row in table.rows:
        written = [row.cells[column] for column in problem + part]
        label = labels.named(written[-1]) or labels.named("".join(written))
        text = row.cells[(answer + value)[0]]
        if label in labels.asks:
            stated = row.cells[unit[0]] if unit else ""
            asked = all(ask.unit.text == stated for ask in labels.asks[label])
            yield {label: text if asked else _with_unit(text, stated)}
            continue
        if text:
            fields = {"part": " ".join(written), "typed": text}
            place = table.place(row)
            notices.append(
                Notice("unmatched", "unknown_part", fields, file=table.file, place=place)
            )
        yield {}


def _with_unit(text: str, unit: str) -> str:
    return f"{text} {unit}".strip() if text[-1:].isdigit() else text


def _agreed(table: Table, row: Row, label: str, columns: list[int]) -> str:
    """A form with branches repeats a question, and each student fills one copy of it."""
    filled = {row.cells[column]: table.header[column] for column in columns if row.cells[column]}
    if len(filled) > 1:
        first, second, *_ = filled.values()
        raise FlechaError(
            f"the columns '{first[:60]}' and '{second[:60]}' both answer part {label}, "
            "and differ. Rename or delete the one that is not the answer.",
            table.file,
            table.place(row),
        )
    return next(iter(filled), "")


def _other_unit(table: Table, heading: str, label: str, labels: Labels) -> Iterator[Notice]:
    """A form that asks for `1a (m)` where the sheet asks for mm would cost everyone the part."""
    units = [ask.unit for ask in labels.asks[label]]
    stated = re.search(r"[(\[](?:in |em )?([^\d\s()\[\]][^\s()\[\]]{0,11})[)\]]\W*$", heading[-40:])
    if not stated or stated[1] == label[-1] or any(unit.text == stated[1] for unit in units):
        return
    try:
        other = parse_unit(stated[1])
    except FlechaError:
        return
    if all(u.dimension == other.dimension and abs(u.size / other.size - 1) > 1e-9 for u in units):
        fields = {"heading": heading, "unit": units[0].text}
        yield Notice("file", "other_unit", fields, part=label, file=table.file)
