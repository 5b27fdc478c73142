"""All students are made up. The platforms' headers are those of their real downloads."""

import pytest

from generator.errors import FlechaError
from generator.roster import Student, read_roster

MAIL = "ana@example.invalid"
BY_MAIL = Student(MAIL, "Ana Souza", MAIL)
BY_ID = Student("00429", "Ana Souza")


@pytest.fixture
def roster(tmp_path):
    def read(text):
        (tmp_path / "roster.csv").write_text(text, encoding="utf-8")
        return read_roster(tmp_path / "roster.csv")

    return read


@pytest.mark.parametrize(
    ("text", "student"),
    [
        (f"id,name,email\n00429,Ana Souza,{MAIL}", Student("00429", "Ana Souza", MAIL)),
        ("# One row for each student\nID,NAME\n00429,Ana  Souza", BY_ID),
        ("Pauta\nNº;Matrícula;Nome do Aluno\n1;00429;Ana Souza\n;Total: 1;", BY_ID),
        ("Student Number,First Name,Surname\n00429,Ana,Souza", BY_ID),
        ('Código;Aluno(a)\n="00429";Ana Souza', BY_ID),
        ("Students\nName,Group\nAna Souza,A", Student("Ana Souza", "Ana Souza")),
        ("Last name,First name\nSum,Wei", Student("Wei Sum", "Wei Sum")),
        ("Nº;Nome\n1;Ana Souza", Student("Ana Souza", "Ana Souza")),
        (f"E-mail\n{MAIL}", Student(MAIL, "", MAIL)),
        (f'"First name","Last name","Email address",Groups\nAna,Souza,{MAIL},', BY_MAIL),
        (f'Nome,Sobrenome,"Endereço de email",Grupos\nAna,Souza,{MAIL},', BY_MAIL),
        (f"Nome,Sobrenome,Número de identificação,Endereço de e-mail\nAna,Souza,,{MAIL}", BY_MAIL),
        (f"Identificador,Nome completo,Endereço de email\nParticipante2,Ana Souza,{MAIL}", BY_MAIL),
        (
            "Student,ID,SIS User ID,SIS Login ID,Section,Beams 1 (4711)\n"
            ",,,,,Manual Posting\n    Points Possible,,,,,10.00\n"
            '"Souza, Ana",301,2026001,asouza,A,\n"Student, Test",999,,x,A,',
            Student("2026001", "Ana Souza", "", ("301", "asouza")),
        ),
    ],
)
def test_rosters_that_people_have(roster, text, student):
    assert roster(text) == (student,)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\n7,Ana\n8,Bia\n7,Cid", "line 2 and line 4: the id '7' is repeated"),
        ("name\nAna\nana", "line 2 and line 3: the name 'ana' is repeated"),
        ("id,name\n2.02312E+11,Ana", "line 2: a spreadsheet has rounded the id"),
        ("id,name,group\n,,A", "line 2: has no id"),
        ("id,name\n", "lists no students"),
        ("Ana\nBia", "has no header row"),
    ],
)
def test_faults_are_placed(roster, text, message):
    with pytest.raises(FlechaError, match=f"roster.csv: {message}"):
        roster(text)
