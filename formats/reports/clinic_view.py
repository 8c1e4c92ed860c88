"""A clinic's template beside the other ways of spacing it."""

from ...dsl.words import clock
from ...schedules.result import Result
from ...schedules.types import Template
from ...schedules.verdict import ClinicFigures, Estimate
from .summary import Listing, Value


class ClinicView:
    def __init__(self, result: Result, template: Template, figures: ClinicFigures) -> None:
        self.template = template
        self.figures = figures
        self.alternatives = result.alternatives
        same = [it for it in result.alternatives if it.template == template]
        asked = [it for it in same if it.spacing is getattr(result.model, "spacing", None)]
        self.chosen = next(iter(asked + same), None)

    @property
    def methods(self) -> list[tuple[str, ClinicFigures, bool]]:
        """Each method's name and figures, and whether the template is that method's."""
        methods = [(it.spacing.value, it.figures, it is self.chosen) for it in self.alternatives]
        return methods if self.chosen else [*methods, ("this template", self.figures, True)]

    @property
    def appointments(self) -> Listing:
        others = [it for it in self.alternatives if it is not self.chosen]
        rows: list[list[Value]] = []
        waits = zip(self.template.times, self.figures.wait_by_position, strict=True)
        for index, (time, wait) in enumerate(waits):
            elsewhere = (it.template.times[index : index + 1] for it in others)
            times = ["".join(clock(round(it)) for it in its) for its in elsewhere]
            rows.append([index + 1, clock(round(time)), f"{wait:.1f}", *times])
        header = ["Appointment", "Time", "Wait (min)", *(f"by {it.spacing}" for it in others)]
        return Listing("Template", header, rows, text_columns=0)

    @property
    def comparison(self) -> Listing:
        rows = [
            [
                f"{name} (used)" if chosen and self.chosen else name,
                *map(_interval, (it.waiting, it.idle, it.overtime, it.cost)),
            ]
            for name, it, chosen in self.methods
        ]
        header = ["Spacing", "Waiting", "Idle", "Overtime", "Cost"]
        return Listing("Minutes and cost for each patient seen", header, rows)

    @property
    def notes(self) -> list[str]:
        notes = [f"± is the 95% confidence interval, over {self.figures.sessions:,} sessions."]
        for it in self.alternatives:
            if it.k is not None:
                formula = (
                    f"; the closed form gives {it.closed_form_k:.3f}" if it.closed_form_k else ""
                )
                notes.append(f"The {it.spacing}'s k is {it.k:.3f}, tuned by simulation{formula}.")
        return notes


def _interval(estimate: Estimate) -> str:
    return f"{estimate.mean:.2f} ± {estimate.margin:.2f}"
