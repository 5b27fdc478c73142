import random

import pytest

from generator.tables.identity import Identity
from grader.gradesheet import grade_submissions
from grader.report.page import report_html
from grader.report.similarity import LIKELIEST, leads
from grader.report.statistics import distribution, part_statistics
from grader.submissions.submission import Submission


def sheet_of(course, keys, answers):
    course.enrol((f"s{n}", f"Made Up {n}", "", f"AAA-{n}", each) for n, each in enumerate(keys))
    submissions = [
        Submission(
            Identity(ids=(f"s{n}",)), dict(zip(course.key.labels, map(str, row), strict=True))
        )
        for n, row in enumerate(answers)
    ]
    return grade_submissions(course.key, submissions, course.folder)


def draws(seed, count, proportional=False):
    chance = random.Random(seed)
    for _ in range(count):
        a, b, c = (round(chance.uniform(10, 60), 2) for _ in range(3))
        yield (a, round(1.7 * a, 2), c) if proportional else (a, b, c)


def test_difficulty_discrimination_and_distribution(course):
    right = [(1, 1, 1), (1, 1, 1), (1, 1, 0), (0, 1, 0), (0, 0, 0), (0, 0, 1)]
    sheet = sheet_of(course, [(7, 7, 7)] * 6, [[7 if r else 3 for r in row] for row in right])
    first, second, third = part_statistics(sheet.graded)
    assert (first.difficulty, second.difficulty) == (0.5, pytest.approx(2 / 3))
    # 1a against the rest (2, 2, 1, 1, 0, 1): covariance sum 1.5, sums of squares 1.5 and 17/6.
    assert first.discrimination == pytest.approx(1.5 / (1.5 * 17 / 6) ** 0.5)
    assert third.discrimination == pytest.approx(0.5 / (1.5 * 29 / 6) ** 0.5)
    assert distribution([each.grade for each in sheet.graded]) == [1, 0, 0, 2, 0, 0, 1, 0, 0, 2]


def test_a_copied_sheet_is_a_lead_and_changes_no_grade(course):
    keys = list(draws(1, 40))
    sheet = sheet_of(course, keys, [keys[7], *keys[1:]])
    (lead,) = leads(sheet)
    assert (lead.student.id, [other.id for other in lead.classmates]) == ("s0", ["s7"])
    assert lead.parts == ("1a", "1b", "2a")
    assert 0 < lead.chance < LIKELIEST
    assert sheet.graded[7].grade.grade == 3
    assert "3 of 3 wrong answers" in report_html(sheet)


@pytest.mark.parametrize("proportional", [False, True])
def test_students_who_work_alone_are_named_no_oftener_than_stated(course, proportional):
    """The hardest honest class: everyone is wrong everywhere, with numbers just like keys."""
    named = sum(
        len(leads(sheet_of(course, draws(n, 40, proportional), draws(-n, 40, proportional))))
        for n in range(1, 26)
    )
    assert named <= LIKELIEST * 25 * 40


def test_the_page_in_a_browser(course, browser):
    course.change(language="pt", title="<b>Lista</b>")
    course.grade("id,1a,1b,2a\n429,-12.5,-30,<img src=x>\n1002,-16.5,-42,9\n<i>,1,1,1")
    page = browser.new_page(viewport={"width": 360, "height": 700})
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    address = (course.folder / "graded/report.html").as_uri()
    page.goto(address)
    text = page.inner_text("body")
    assert requests == [address]
    assert page.inner_text("h1") == "<b>Lista</b>"
    assert "Não foi possível ler '<img src=x>'" in text
    assert "sent1.csv, linha 4" in text
    assert "Média\n2 / 3" in text
    assert "2 (100%)" in page.inner_text("#mistakes + div")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.close()
