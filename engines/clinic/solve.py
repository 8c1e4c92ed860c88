"""Spaces a clinic's appointments by each method, and answers with the one that the rules name."""

from ...compiler import spacing
from ...compiler.core.clinic import ClinicModel, Spacing
from ...compiler.desk import Desk
from ...compiler.sampling import Indices, Purpose, random_stream
from ...schedules.clinic_scorer import Judge
from ...schedules.result import Alternative, Status
from ...schedules.types import Template
from ..contract import Job, Outcome
from .best import BestSearch
from .dome import tune
from .trial import Trial


def solve(model: ClinicModel, solver: str, job: Job) -> Outcome:
    desk = Desk.of(model)
    if not desk.has_room:
        return Outcome(Status.INFEASIBLE, "counting")
    alternatives = _own_methods(model, desk, job)
    chosen = alternatives[model.spacing]
    engine = "formula" if model.spacing in (Spacing.EVEN, Spacing.BAILEY) else "search"
    job.improved(chosen.figures.cost.mean, engine)
    return Outcome(Status.FEASIBLE, engine, chosen.template, alternatives=(*alternatives.values(),))


def _own_methods(model: ClinicModel, desk: Desk, job: Job) -> dict[Spacing, Alternative]:
    judge = Judge(model, desk.patients)
    random = random_stream(Purpose.OPTIMISING, job.seed)
    trial = Trial(model, desk, random)
    k = tune(model, desk, trial.cost, job)
    found = {
        Spacing.EVEN: desk.fit(spacing.even(model)),
        Spacing.BAILEY: desk.fit(spacing.bailey(model)),
        Spacing.DOME: desk.fit(spacing.dome(model, k)),
    }
    found[Spacing.BEST] = BestSearch(model, desk, trial, random, job).improve(found.values())

    def judged(method: Spacing, slots: Indices) -> Alternative:
        template = Template(tuple((model.opens + desk.times[slots]).tolist()))
        factors = (k, spacing.closed_form_k(model)) if method is Spacing.DOME else ()
        return Alternative(method, template, judge.figures(template), *factors)

    return {method: judged(method, slots) for method, slots in found.items()}
