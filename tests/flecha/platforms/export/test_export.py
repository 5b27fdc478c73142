import base64
import re
from dataclasses import replace

import pytest

from flecha.platforms import export as exporting
from flecha.platforms.images import compact_svg
from flecha.platforms.questions import questions_by_slot
from generator.errors import FlechaError
from generator.figures.problem import problem_figure
from generator.typeset.images import figure_file
from generator.variants.freezing import thaw


def test_a_few_variants_still_hold_every_problem_of_a_pick(issued):
    slots = questions_by_slot(issued.key, 2)
    assert [len(questions) for questions in slots] == [2, 2, 2]
    assert len({question.variant.problem for question in slots[2]}) == 2
    assert len(issued.moodle("--variants", "1")) == 3


def test_a_student_who_left_gives_no_variant(issued):
    left, *others = issued.key.students
    key = replace(issued.key, students=(replace(left, enrolled=False), *others))
    codes = {question.code for question in questions_by_slot(key, None)[0]}
    assert codes == {f"{student.code}-1" for student in others}


def test_the_file_is_the_same_however_many_processes_write_it(issued, monkeypatch):
    alone = issued.export("canvas").read_bytes()
    monkeypatch.setattr(exporting, "_WORTH_A_PROCESS", 1)
    monkeypatch.setattr(exporting, "_BATCH", 1)
    assert issued.export("canvas").read_bytes() == alone


def test_past_the_size_limit_solutions_lose_their_figures_and_nothing_else(
    issued, moodle, monkeypatch
):
    monkeypatch.setattr(exporting, "_MEGABYTE", 1000)
    lean = issued.moodle("--max-mb", "1")
    assert "solutions have no figures" in issued.said and "over 1 MB" in issued.said
    assert any(question.files["generalfeedback"] for question in moodle)
    for whole, question in zip(moodle, lean, strict=True):
        assert (question.text, question.blanks) == (whole.text, whole.blanks)
        assert "<img" not in question.solution and not re.search(
            r"</h3>\s*(<h3|$)", question.solution
        )
        assert question.solution.count('"equation"') == whole.solution.count('"equation"')


@pytest.mark.parametrize(
    ("grading", "name", "message"),
    [
        ("", "set/key.json", "Moodle imports a .xml file"),
        ('drop = ["1", "2", "3"]', "none.xml", "nothing to export"),
        ('drop = ["4a"]', "none.xml", "there is no part '4a'"),
    ],
)
def test_a_refusal_writes_nothing(assignment, grading, name, message):
    assignment.set(grading)
    key = (assignment.folder / "key.json").read_bytes()
    with pytest.raises(FlechaError, match=message):
        assignment.export("moodle", name=name)
    assert (assignment.folder / "key.json").read_bytes() == key
    assert not (assignment.root / "none.xml").exists()


def test_a_compacted_figure_looks_the_same(issued, browser):
    key = issued.key
    svg = figure_file(problem_figure(thaw(key, key.students[0].variants[0]).draw), "svg")[
        0
    ].decode()
    assert len(compact_svg(svg)) < 0.75 * len(svg)
    page = browser.new_page()
    pixels = """async (source) => {
        const image = new Image();
        image.src = "data:image/svg+xml;base64," + source;
        await image.decode();
        const canvas = new OffscreenCanvas(300, 200).getContext("2d");
        canvas.drawImage(image, 0, 0, 300, 200);
        return [...canvas.getImageData(0, 0, 300, 200).data].filter((_, i) => i % 4 == 0).join();
    }"""
    before, after = (
        [*map(int, page.evaluate(pixels, base64.b64encode(each.encode()).decode()).split(","))]
        for each in (svg, compact_svg(svg))
    )
    page.close()
    assert min(before) < 50 and max(abs(a - b) for a, b in zip(before, after, strict=True)) < 100
