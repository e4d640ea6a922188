from reporting.surveys.models.effort import CountedGroup, DaysFished, LicenceCount
from reporting.surveys.models.interviews import Interview, InterviewCatch, Licence, MeasuredFish

__all__ = [
    "CountedGroup",
    "DaysFished",
    "Interview",
    "InterviewCatch",
    "Licence",
    "LicenceCount",
    "MeasuredFish",
]
