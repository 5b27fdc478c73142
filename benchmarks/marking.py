"""`flecha grade --no-pdf` on a made-up class of 10,000, beside reading the same file with csv.

Run as `python benchmarks/marking.py`. Peak memory needs Linux or macOS.
"""

import csv
import json
import multiprocessing
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from generator.model.units import parse_unit
from generator.tables.writing import write_table
from generator.variants.key import (
    Key,
    KeyAnswer,
    KeyAsk,
    KeyMistake,
    KeyProblem,
    KeyStudent,
    KeyUnit,
    KeyVariant,
    Slot,
    write_key,
)

MOST_SECONDS, MOST_MEGABYTES = 10, 500
_PROBLEMS = 5


def measure(students: int = 10_000) -> dict[str, float]:
    """The whole command, from the start of Python to the written report."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # In a process of its own: a child's peak memory starts from its parent's size.
        maker = multiprocessing.get_context("spawn").Process(
            target=_write_class, args=(folder, students)
        )
        maker.start()
        maker.join()
        csv_seconds = min(_read_with_csv(folder / "sent.csv") for _ in range(5))

        command = ["-m", "flecha", "grade", name, str(folder / "sent.csv"), "--no-pdf"]
        start = time.perf_counter()
        grader = subprocess.Popen([sys.executable, *command], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(grader.pid, 0)
        seconds = time.perf_counter() - start
        grader.returncode = status
        if status:
            raise RuntimeError("flecha grade failed")
        with (folder / "graded/marks.csv").open(encoding="utf-8-sig", newline="") as marks:
            answered = sum(row["verdict"] != "blank" for row in csv.DictReader(marks))
    return {
        "students": students,
        "answers_marked": answered,
        "seconds": seconds,
        "cpu_seconds": usage.ru_utime + usage.ru_stime,
        "megabytes": usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
        "csv_seconds": csv_seconds,
        "times_csv": seconds / csv_seconds,
    }


def _read_with_csv(path: Path) -> float:
    start = time.perf_counter()
    with path.open(encoding="utf-8-sig", newline="") as file:
        list(csv.reader(file))
    return time.perf_counter() - start


def _write_class(folder: Path, count: int) -> None:
    chance = random.Random(1)
    names = [f"propped-{number}" for number in range(_PROBLEMS)]
    students = tuple(
        KeyStudent(
            f"{n:06}",
            f"Made-up Student {n}",
            f"s{n}@example.invalid",
            f"{n // 1000:03}-{n % 1000:03}",
            f"{n:06}",
            tuple(_variant(name, chance) for name in names),
        )
        for n in range(count)
    )
    key = Key(
        title="Benchmark",
        seed="1",
        slots=tuple(Slot((name,)) for name in names),
        problems=dict.fromkeys(names, _propped_cantilever()),
        students=students,
    )
    write_key(key, folder)
    rows = (
        [s.id, s.name, *(_typed(p.answer, p.ask.unit.text, chance) for p in key.parts(s))]
        for s in students
    )
    write_table(folder / "sent.csv", ["id", "name", *key.labels], rows)


def _propped_cantilever() -> KeyProblem:
    def unit(text: str) -> KeyUnit:
        return KeyUnit.of(parse_unit(text))

    mistakes = (KeyMistake("redundant_zero", "B"), KeyMistake("load_left_out", "P (C)"))
    asks = (
        KeyAsk("R_B", unit("kN"), mistakes=mistakes),
        KeyAsk("M_A", unit("kN*m"), mistakes=mistakes, follows=("q*L^2/2 + P*L/2 - R_B*L",)),
    )
    return KeyProblem({}, "", {"L": unit("m"), "q": unit("kN/m"), "P": unit("kN")}, asks)


def _variant(problem: str, chance: random.Random) -> KeyVariant:
    span, q, load = chance.randint(20, 80) / 10, chance.randint(5, 40), chance.randint(10, 90)
    prop = 3 * q * span / 8 + 5 * load / 16
    free = q * span**2 / 2 + load * span / 2
    answers = (
        KeyAnswer(prop, mistakes=(0, 3 * q * span / 8)),
        KeyAnswer(free - prop * span, mistakes=(free, q * span**2 / 8)),
    )
    return KeyVariant(problem, {"L": str(span), "q": str(q), "P": str(load)}, answers)


def _typed(answer: KeyAnswer, unit: str, chance: random.Random) -> str:
    """Six in ten are right. Half have a decimal comma, and half a unit."""
    value = answer.value
    wrong = value * chance.uniform(0.3, 3)
    kinds = (value, -value, 1000 * value, answer.mistakes[1], wrong, "", "no idea")
    (typed,) = chance.choices(kinds, (60, 5, 5, 10, 15, 4, 1))
    if not isinstance(typed, float):
        return str(typed)
    return f"{typed:.4g}".replace(".", chance.choice(".,")) + chance.choice(("", f" {unit}"))


if __name__ == "__main__":
    figures = measure()
    print(json.dumps(figures, indent=2))
    sys.exit(figures["seconds"] >= MOST_SECONDS or figures["megabytes"] >= MOST_MEGABYTES)
