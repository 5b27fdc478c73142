from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from generator.errors import FlechaError
from grader.submissions.timestamps import read_timestamp

HEADER = "Timestamp,id,1a,1b,2a\n"


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("2026/03/09 2:05:07 PM MDT", "2026-03-09T14:05:07-06:00"),
        ("2026/03/09 12:05:07 AM GMT-3", "2026-03-09T00:05:07-03:00"),
        ("2026/03/09 2:05:07\u202fp.m. GMT+5:30", "2026-03-09T14:05:07+05:30"),
        ("2026/03/09 2:05:07 da tarde GMT-3", "2026-03-09T14:05:07-03:00"),
        ("2026-03-09T14:05:07.250-0300", "2026-03-09T14:05:07-03:00"),
        ("09/03/2026 14:05:07", "2026-03-09T14:05:07Z"),
        ("09.03.26 às 14h05", "2026-03-09T14:05:00Z"),
        ("20 dezembro 2026  06:54 AM", "2026-12-20T06:54:00Z"),
        ("Sunday, December 20, 2026, 6:54 PM", "2026-12-20T18:54:00Z"),
        ("9 de março de 2026", "2026-03-09T00:00:00Z"),
        ("46090,5", "2026-03-09T12:00:00Z"),
    ],
)
def test_timestamps(text, iso):
    assert read_timestamp(text, True, UTC) == datetime.fromisoformat(iso)


@given(st.text("0123456789/-:. TZ+PMmar", max_size=30))
def test_any_text_is_a_time_with_a_zone_or_nothing(text):
    time = read_timestamp(text, True, UTC)
    assert time is None or time.astimezone(UTC).year > 1969


def test_the_last_before_the_due_date_counts_whatever_the_order_of_rows(course):
    rows = "2027-03-10 23:59,429,12.5,-30,7\n2027-03-09 10:00,429,1,1,1\n2027-03-11 00:00,429,1,1,1"
    assert course.grade(HEADER + rows) == {"00429": 3}
    assert course.of("00429").status == "submitted"
    assert course.noticed("repeated")[0].place.endswith("line 3")
    assert course.noticed("late")[0].place.endswith("line 4")


@pytest.mark.parametrize("heading", ["Timestamp", "Completo", "Hora de conclusão", "Data"])
def test_the_time_column_is_found_beside_an_unnamed_one(course, heading):
    course.grade(f",{heading},id,1a\n,2027-03-11 09:00,429,1\n,Exported by hand,,")
    assert course.of("00429").status == "late"


def test_a_named_zone_is_honoured(course):
    course.grade(HEADER + "2027-03-11 02:58 UTC,429,1,1,1\n2027/03/10 8:00:00 PM MST,1002,1,1,1")
    assert [course.of(each).status for each in ("00429", "1002")] == ["submitted", "late"]


@pytest.mark.parametrize(("keep", "grade"), [("last", 2), ("first", 1), ("best", 3)])
def test_keep(course, keep, grade):
    rows = "id,1a,1b,2a\n429,1,1,7\n429,12.5,-30,7\n429,12.5,-30,1"
    assert course.grade(rows, keep=keep) == {"00429": grade}


def test_problems_sent_one_by_one_each_keep_their_best(course):
    files = ("id,1a,1b\n429,12.5,-30\n429,1,1", "id,2a\n429,7")
    assert course.grade(*files, keep="best") == {"00429": 3}


def test_a_later_file_replaces_only_the_parts_it_fills(course):
    first = HEADER + "2027-03-09 10:00,429,12.5,1,7"
    assert course.grade(first, "id,1a,1b\n429,,-30") == {"00429": 3}


def test_only_late_work_counts_with_its_penalty(course):
    rows = HEADER + "2027-03-09 10:00,429,,,\n2027-03-12 10:00,429,12.5,-30,7"
    assert course.grade(rows) == {"00429": 3}
    assert course.grade(rows, late_penalty=0.2) == {"00429": 2.4}
    assert course.of("00429").status == "late"


def test_a_late_second_form_is_penalised_alone(course):
    files = ("date,id,1a,1b\n2027-03-09,429,12.5,-30", "date,id,2a\n2027-03-12,429,7")
    assert course.grade(*files, late_penalty=0.5) == {"00429": 2.5}


@pytest.mark.parametrize("sent", ["09/03/2027 10:00", "3/9/2027 10:00"])
def test_day_and_month_are_told_by_the_due_date_and_that_is_said(course, sent):
    course.grade(f"{HEADER}{sent},429,1,1,1")
    assert course.of("00429").submitted.isoformat() == "2027-03-09T10:00:00-03:00"
    assert "was read as 2027-03-09" in course.noticed("file")[0].message


def test_day_and_month_are_told_by_another_row(course):
    course.grade(f"{HEADER}09/03/2027 10:00,429,1,1,1\n09/13/2027 10:00,1002,1,1,1")
    assert course.of("00429").submitted.month == 9


@pytest.mark.parametrize(
    ("sent", "message"),
    [("02/04/2027", "may be day/month or month/day"), ("soon", "is not a date")],
)
def test_a_time_that_decides_lateness_is_never_guessed(course, sent, message):
    with pytest.raises(FlechaError, match=f"line 2: '{sent}' {message}"):
        course.grade(f"{HEADER}{sent},429,1,1,1")
    course.change(due=None)
    assert course.grade(f"{HEADER}{sent},429,12.5,,") == {"00429": 1}
