"""Picks the view that fits a result."""

from ...compiler.core import BookingsModel, ClinicModel, RosterModel
from ...schedules.result import Result
from ...schedules.types import Plan, Roster, Template
from .bookings_view import BookingsView
from .clinic_view import ClinicView
from .roster_view import RosterView

View = RosterView | BookingsView | ClinicView


def view_of(result: Result) -> View | None:
    """None without a schedule."""
    match result.model, result.schedule, result.score:
        case RosterModel() as model, Roster() as roster, score if score:
            return RosterView(model, roster, score)
        case BookingsModel() as model, Plan() as plan, score if score:
            return BookingsView(model, plan, score)
        case ClinicModel() as model, Template() as template, score if score and score.clinic:
            return ClinicView(model, template, score.clinic, result.alternatives)
    return None
