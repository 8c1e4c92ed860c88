"""Whatever is done to a table or a schedule, it is read or refused with a message."""

import io
import random
import zipfile
from collections import Counter

import pytest

import wardplan
from support import save
from support.reported import CASES, scored
from wardplan.formats.reports import text

RULES = """
    roster from 2027-03-01 to 2027-03-07
    shift Day 07:00 to 19:00
    staff from "staff.csv"
    for each p in staff
      p works at most p.hours hours else cost p.weight
      p is unavailable on p.day from p.start to p.end
    end
"""
STAFF = (
    "name,hours,weight,day,start,end\n"
    "Ana,36,1.5,2027-03-02,07:00,12:00\n"
    '"Doe, Zoë",24,2,Friday|04/03/2027,8h,4 pm\n'
)
SPLINTERS = [
    *(b"\x00", b"\xff\xfe", b"\xe9", b"\r"),
    *(it.encode() for it in "\n,;\t\"'|+-=:./ 09[]{}<>²٣"),
    *(it.encode() for it in ("1e308", "9" * 30, "0000", "9999-12-31", "null", "1 Mar", " in ")),
]


def mutated(content, generator):
    for _ in range(generator.randint(1, 3)):
        start = generator.randrange(len(content) + 1)
        end = start + generator.choice((0, 0, 1, 1, 4, 30))
        elsewhere = generator.randrange(len(content) + 1)
        splinter = generator.choice([*SPLINTERS, *[b"", content[elsewhere : elsewhere + 12]] * 8])
        content = content[:start] + splinter + content[end:]
    return content


def mutated_workbook(content, generator):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(out, "w") as new:
        victim = generator.choice(
            [name for name in old.namelist() if "sheet1" in name or "Str" in name]
        )
        for name in old.namelist():
            new.writestr(
                name, mutated(old.read(name), generator) if name == victim else old.read(name)
            )
    return out.getvalue()


def outcomes(path, rounds, attempt):
    original, generator = path.read_bytes(), random.Random(path.name)
    mutate = mutated_workbook if path.suffix == ".xlsx" else mutated
    counts = Counter()
    for _ in range(rounds):
        path.write_bytes(mutate(original, generator))
        try:
            attempt()
            counts["read"] += 1
        except wardplan.InputError as error:
            assert all(diagnostic.place for diagnostic in error.diagnostics)
            counts["refused"] += 1
    return counts


def test_tables(tmp_path):
    rules = save(tmp_path, RULES, staff=STAFF)
    assert set(outcomes(tmp_path / "staff.csv", 400, lambda: wardplan.load(rules))) == {
        "read",
        "refused",
    }


@pytest.mark.parametrize(("extension", "rounds"), [("csv", 200), ("json", 100), ("xlsx", 25)])
@pytest.mark.parametrize("kind", ["roster", "theatre"])
def test_schedules(tmp_path, kind, extension, rounds):
    problem, result = scored(tmp_path, CASES[kind])
    path = tmp_path / f"out.{extension}"
    wardplan.write(result, path)
    assert outcomes(path, rounds, lambda: text.render(wardplan.score(problem, path)))["refused"]


def test_grids(tmp_path):
    grid = (
        "Rota\nWho,05/03/2027,6 Mar,Sum\nAna,Night in ICU,off,1\nZoë,,Morning+Afternoon (ICU),2\n"
    )
    problem, _ = scored(tmp_path, CASES["roster"], schedule=grid)
    path = tmp_path / "schedule.csv"
    assert set(outcomes(path, 400, lambda: wardplan.score(problem, path))) == {"read", "refused"}
