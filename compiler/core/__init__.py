"""The core model: the few constraint kinds that every sentence lowers to."""

from .bookings import BookingsModel
from .clinic import ClinicModel
from .roster import RosterModel

Model = RosterModel | BookingsModel | ClinicModel

__all__ = ["BookingsModel", "ClinicModel", "Model", "RosterModel"]
