"""Clashes planted in the examples, by adding a few rules to each."""

from pathlib import Path
from tempfile import TemporaryDirectory

import wardplan
from support import EXAMPLES, save

PLANTED = {
    "request in leave": ("ward", "Ana works Late on 2027-03-09"),
    "no senior": ("ward", "Bruno is unavailable on 2027-03-09\nCarla works Night on 2027-03-08"),
    "crowded day": (
        "ward",
        "group away = Davi, Elisa, Gabi, Fábio\naway are unavailable on 2027-03-10",
    ),
    "few nights": ("ward", "everyone works at most 1 Night"),
    "few hours": ("ward", "everyone works at most 24 hours per week"),
    "short runs": (
        "ward",
        "Davi works at least 9 days\nDavi rests at least 3 days in a row\n"
        "Davi works at most 2 days in a row",
    ),
    "few weekends": ("physicians", "everyone works at most 1 weekend"),
    "night then morning": ("physicians", "Khan works Morning on 2027-04-15"),
    "short gap in leave": (
        "emergency",
        "Clara works Day on 2027-05-13\nClara is unavailable on 2027-05-14",
    ),
    "no two nights": (
        "emergency",
        "Beto works only Night\nBeto works at least 3 shifts\nnobody works Night then Night",
    ),
    "early check-up": ("pathway", '"P03 check-up" is due by 2027-03-20'),
    "one theatre day": (
        "pathway",
        "for each p in patients\n  p.id is unavailable on 2027-03-01\nend\nfinish by 2027-03-30",
    ),
    "follow-up too soon": ("study", '"P03 final" is at most 20 days after "P03 intake"'),
    "one theatre, two starts": (
        "pathway",
        '"P01 operation" starts before 09:00\n"P03 operation" starts before 09:00\n'
        '"P01 operation" is exactly 0 days after "P03 operation"',
    ),
    "every case": ("theatre", 'for each c in "cases.csv"\n  c.id is booked\nend'),
    "same morning": (
        "theatre",
        "C01 is due by 2027-03-01\nC02 is due by 2027-03-01\nC01 starts before 07:30\n"
        "C02 starts before 08:00",
    ),
}


def planted(name):
    example, extra = PLANTED[name]
    text = Path(EXAMPLES, example, "main.rules").read_text(encoding="utf-8")
    with TemporaryDirectory() as folder:
        return wardplan.load(save(folder, f"{text}\n{extra}\n"), data=EXAMPLES / example).model
