import pytest

HEADER = "id,name,email,code,1a\n"


@pytest.mark.parametrize(
    ("who", "student_id"),
    [
        *((f"{text},,,", "00429") for text in ("00429", "429", "429.0", "'00429", "K7M-2QX")),
        ('"1,002",,,', "1002"),
        (",JOAO  LIMA,,", "1002"),
        (',"Lima, João",,', "1002"),
        (",,Joao@Example.invalid,", "1002"),
        (",,,b4d 9ht", "1002"),
        ("1002,João P. Lima,home@example.invalid,", "1002"),
        ("1004,Maria Silva,,", "1004"),
        (",Maria Silva,,C8F-3JW", "1003"),
    ],
)
def test_matched(course, who, student_id):
    assert list(course.grade(f"{HEADER}{who},1")) == [student_id]
    assert not course.noticed("identity")


@pytest.mark.parametrize(
    ("who", "message"),
    [
        (",Maria Silva,,", "fits several students (1003 Maria Silva; 1004 Maria Silva)"),
        ("1002,Ana Souza,,", "points to different students (00429 Ana Souza; 1002 João Lima)"),
        ("1002,,,K7M-2QX", "points to different students"),
        (",Ana Sousa,,", "is nobody in the class"),
        (",Ana,,", "is nobody in the class"),
        ("4290,,,", "is nobody in the class"),
        (",,,", "does not say whose"),
    ],
)
def test_never_by_a_guess(course, who, message):
    assert course.grade(f"{HEADER}{who},1") == {}
    (item,) = course.noticed("unmatched")
    assert message in item.message
    assert item.place.endswith("line 2")


@pytest.mark.parametrize("who", ["9999,João Lima,,", "1002,Juca,,"])
def test_a_doubtful_row_counts_but_never_displaces_a_sure_one(course, who):
    assert course.grade(f"{HEADER}{who},16.5") == {"1002": 1}
    assert course.noticed("identity")[0].id == "1002"
    assert course.grade(f"{HEADER}1002,,,,16.5\n{who},3") == {"1002": 1}
    assert course.noticed("unmatched")[0].place.endswith("line 3")


def test_ids_that_differ_only_in_zeros(course):
    course.enrol([("007", "Ana", "", "A-A", (1, 2, 3)), ("7", "Bia", "", "B-B", (4, 5, 6))])
    assert course.grade("id,1a\n007,1\n7,4") == {"007": 1, "7": 1}
    assert course.grade("id,name,1a\n7,Ana,1\n7,Bia,4") == {"007": 1, "7": 1}
    assert course.grade("id,1a\n7,1") == {}


def test_a_copy_takes_the_name_of_whoever_answered_it(course):
    course.by_code_alone()
    assert course.grade("matrícula,nome,código,1a\n55,Bia Reis,K7M-2QX,12.5") == {"K7M-2QX": 1}
    assert course.of("K7M-2QX").name == "Bia Reis"


def test_two_people_with_one_copy_are_both_marked(course):
    course.by_code_alone()
    assert course.grade("name,code,1a\nBia,K7M-2QX,12.5\nCid,K7M-2QX,1") == {"Bia": 1, "Cid": 0}
    assert len(course.noticed("identity")) == 2
