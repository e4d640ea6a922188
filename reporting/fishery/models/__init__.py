from reporting.fishery.models.audit import AuditEvent, Verb
from reporting.fishery.models.base import Named, Record, in_language
from reporting.fishery.models.conditions import DailyConditions, Weather, Wind
from reporting.fishery.models.fishery import Fishery, LengthUnit
from reporting.fishery.models.people import Invitation, Membership, Role
from reporting.fishery.models.seasons import Coverage, Season, SpeciesRule
from reporting.fishery.models.water import Origin, Species, Zone

__all__ = [
    "AuditEvent",
    "Coverage",
    "DailyConditions",
    "Fishery",
    "Invitation",
    "LengthUnit",
    "Membership",
    "Named",
    "Origin",
    "Record",
    "Role",
    "Season",
    "Species",
    "SpeciesRule",
    "Verb",
    "Weather",
    "Wind",
    "Zone",
    "in_language",
]
