"""Filling the grades into a file downloaded from Moodle or Canvas."""

from pathlib import Path

from flecha.platforms.class_list import read_class_list
from flecha.platforms.grade_column import (
    WORKSHEET,
    GradeColumn,
    grade_column,
    has_grade,
    is_worksheet,
    points_row,
    read_number,
)
from flecha.platforms.recorded import Recorded, recorded_grades
from generator.assignment.current import current_key
from generator.errors import FlechaError
from generator.files import write_whole
from generator.tables.editing import edited
from generator.tables.headings import folded
from generator.tables.identity import identity_score
from generator.tables.table import Row, Table


def fill_gradebook(
    folder: Path, download: Path, out: Path, heading: str | None = None
) -> list[str]:
    """Returns what was done, and then what the instructor should know, a sentence each."""
    if out.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise FlechaError("would hold CSV, which is what platforms import. End it in .csv.", out)
    key = current_key(folder)
    grades = {each.student.id: each for each in recorded_grades(folder, key)}
    listed = read_class_list(download, [each.student for each in grades.values()])
    table = listed.table
    column = grade_column(table, key.title, heading)
    scale = column.maximum or max(each.out_of for each in grades.values())

    cells, remarks, zeros, replaced = {}, [], 0, 0
    for row, student in listed.rows:
        recorded, about = grades[student.id], f"{table.place(row)}: {student.name or student.id}"
        if reason := _reason_to_leave(table, row, column, recorded):
            remarks.append(f"{about} {reason}, and was left as it was.")
            continue
        grade = recorded.grade / recorded.out_of * scale if recorded.out_of else 0
        if grade > scale + 0.005 and is_worksheet(table):
            remarks.append(f"{about} has {grade:.2f}, cut to the maximum, or Moodle would skip it.")
            grade = scale
        cells[row.line] = f"{grade:.2f}"
        zeros += recorded.missing
        replaced += has_grade(row, column) and _differs(row.cells[column.index], cells[row.line])

    done = f"Wrote {len(cells)} grades out of {scale:g} under '{column.heading}' in {out}."
    if column.new and (points := points_row(table)):
        cells[points.line] = f"{scale:.2f}"
    new_heading = column.heading if column.new else ""
    write_whole(out, edited(table, identity_score, column.index, cells, new_heading))
    return [done, *_advice(table, column, scale, zeros, replaced), *remarks, *listed.remarks]


def _reason_to_leave(table: Table, row: Row, column: GradeColumn, recorded: Recorded) -> str:
    changeable = WORKSHEET.columns(table.header, "changeable")
    if changeable and folded(row.cells[changeable[0]]) in ("no", "nao"):
        return "has a locked grade"
    if not has_grade(row, column):
        return ""
    if row.cells[column.index].upper() in ("EX", "N/A"):
        return "is excused or not assigned"
    return "sent nothing but already has a grade" if recorded.missing else ""


def _differs(old: str, new: str) -> bool:
    return read_number(old) != read_number(new)


def _advice(
    table: Table, column: GradeColumn, scale: float, zeros: int, replaced: int
) -> list[str]:
    advice = []
    if column.new:
        advice.append("That column is new.")
    if not column.maximum:
        advice.append(f"The file gives no maximum: check that the platform's is {scale:g}.")
    if zeros:
        advice.append(f"Students who sent nothing, and got 0: {zeros}.")
    if replaced:
        advice.append(f"Earlier grades that changed: {replaced}.")
    if replaced and is_worksheet(table):
        advice.append("On upload, allow updating records that were modified more recently.")
    return advice
