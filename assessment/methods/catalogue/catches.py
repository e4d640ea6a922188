"""Methods that work from catch and effort."""

from assessment.methods.catalogue.spec import Column, Method, Option, TableSpec

DEPLETION_FITS = ("counts", "lognormal", "normal", "leslie", "classic")
ANGLERS = Column("anglers", "count", required=False, default=1)

METHODS = (
    Method(
        "cpue",
        "yearly catch per unit effort at standard conditions",
        "assessment.methods.cpue.standardize.cpue",
        TableSpec(
            (
                Column("year", "whole"),
                Column("catch", "count", blank=True),
                Column("effort", "amount", blank=True),
            ),
            help="one row for each day, with a column for each covariate",
        ),
        options=(
            Option("covariate", "list", "NAME=STANDARD, such as water_temp=12", names_columns=True),
            Option("factor", "list", "NAME of a covariate whose numbers are categories, such as week"),
        ),
    ),
    Method(
        "survey",
        "total effort and catch from a sample of anglers",
        "assessment.methods.survey.expansion.survey",
        TableSpec(
            (
                Column("catch", "count"),
                ANGLERS,
                Column("source", "choice", required=False, default="mail", choices=("mail", "access")),
            ),
            required=False,
            help="one row for each party's finished day",
        ),
        extra={
            "interviews": TableSpec(
                (
                    Column("licence", "choice", required=False, choices=("day", "season", "none")),
                    Column("questionnaire", "flag", required=False),
                    ANGLERS,
                ),
                required=False,
                help="one row for each party interviewed",
            ),
            "days": TableSpec(
                (Column("days", "amount"),), required=False, help="days fished by each season-licence holder"
            ),
        },
        options=(
            Option("day_licences", "count", "day licences sold, in angler-days"),
            Option("season_licences", "count", "season licences sold"),
            Option("questionnaires", "count", "angler-days reported, if not those of the mail rows"),
            Option("counted_effort", "amount", "angler-days of fully counted groups", default=0.0),
            Option("licence_rate", "share", "published share of day anglers who held a licence"),
            Option("licence_rate_se", "amount", "its standard error"),
            Option("return_rate", "share", "published questionnaire return rate"),
            Option("return_rate_se", "amount", "its standard error"),
            Option("mean_days", "amount", "published mean days fished on a season licence"),
            Option("mean_days_se", "amount", "its standard error"),
            Option("catch_rate", "amount", "published catch per angler-day"),
            Option("catch_rate_se", "amount", "its standard error"),
        ),
    ),
    Method(
        "delury",
        "population size from a catch rate that falls as fish are removed",
        "assessment.methods.depletion.delury.delury",
        TableSpec(
            (
                Column("occasion", "label"),
                Column("catch", "amount", blank=True),
                Column("effort", "amount", required=False),
                Column("removed", "amount", required=False),
                Column("commercial", "amount", required=False, default=0.0),
            ),
            help="one row for each occasion, or for each report",
        ),
        options=(
            Option("fit", "choice", "the model to report", default="counts", choices=DEPLETION_FITS),
            Option("total_catch", "amount", "all fish that anglers caught, reported or not"),
            Option("total_catch_se", "amount", "its standard error", default=0.0),
        ),
    ),
)
