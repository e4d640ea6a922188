"""One June at Lake Toya, simulated so that its stock, effort and catches are the published ones."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from random import Random

from config.demo.shares import share_out, skewed
from config.demo.toya_study import STUDY
from config.demo.waters import Water
from reporting.sheets.drafts import LineDraft, SheetDraft
from reporting.surveys.drafts import CatchDraft, FishDraft, InterviewDraft
from reporting.surveys.models import Licence

DAYS = 30
INTERVIEW_DAYS = (4, 15, 25)
SEASON_HOLDERS_MET = 15
# Of licensed anglers met, in the years when effort comes from licences.
ONE_IN_ANSWERED = 5
DISPERSION = 3
SIZE_CLASS_MM = 50
MEASURED_FROM_EACH = 3


class June:
    def __init__(self, lake: Water, year: int) -> None:
        self.lake, self.year, self.study, self.rng = lake, year, STUDY[year], Random(year)
        self.sockeye = lake.species["sockeye-salmon"]
        self.dates = [date(year, 6, 1 + day) for day in range(DAYS)]
        self.busy = [self.rng.uniform(0.85, 1.15) * (1.6 if day.weekday() >= 5 else 1) for day in self.dates]
        netting = [(day.weekday() < 6) * (45 - day.day) * self.rng.uniform(0.6, 1.4) for day in self.dates]
        self.commercial = share_out(self.study.commercial, netting)
        self.rates = self._solve_rates()
        self.sheets = list(self._sheets())

    def _rates(self, catchability: float) -> tuple[list[float], float]:
        """Each day's catch per angler, and the season's catch."""
        stock, caught, rates = float(self.study.population[0]), 0.0, []
        for anglers, netted in zip(share_out(self.study.effort[0], self.busy), self.commercial, strict=True):
            rates.append(catchability * stock)
            caught += rates[-1] * anglers
            stock -= rates[-1] * anglers + netted
        return rates, caught

    def _solve_rates(self) -> list[float]:
        """The published catchability is too low to yield the published catch, so find the one that does."""
        catchability = self.study.catchability[0]
        for _ in range(30):
            rates, caught = self._rates(catchability)
            catchability *= self.study.total_catch[0] / caught
        return rates

    def _catches(self, rates: list[float], total: int) -> list[int]:
        """Some anglers are far luckier than others."""
        return share_out(total, [skewed(rate, self.rng, DISPERSION) for rate in rates])

    def _length(self) -> int:
        return max(150, round(self.rng.gauss(self.study.mean_mm, 26)))

    def _hours(self) -> float:
        return self.rng.randrange(6, 20) / 2

    def _sheets(self) -> Iterator[SheetDraft]:
        reports = share_out(self.study.questionnaires, self.busy)
        # Good and bad days mirror each other about mid-June, so that chance does not tilt the depletion line.
        half = [
            self.rng.lognormvariate(0, 0.2 if self.study.catch_rate[0] > 1.5 else 0.1)
            for _ in range(DAYS // 2)
        ]
        expected = [
            n * rate * luck for n, rate, luck in zip(reports, self.rates, half + half[::-1], strict=True)
        ]
        catches = share_out(round(self.study.catch_rate[0] * self.study.questionnaires), expected)
        for day, count, rate, total in zip(self.dates, reports, self.rates, catches, strict=True):
            for number, caught in enumerate(self._catches([rate] * count, total), start=1):
                zone = self.rng.choice(self.lake.open_zones).pk
                classes = Counter(self._length() // SIZE_CLASS_MM * SIZE_CLASS_MM for _ in range(caught))
                lines = [
                    LineDraft(
                        species_id=self.sockeye.pk,
                        zone_id=zone,
                        length_from_mm=least,
                        length_below_mm=least + SIZE_CLASS_MM,
                        kept=fish,
                    )
                    for least, fish in sorted(classes.items())
                ]
                reference = f"{day.day}{number:02}"
                yield SheetDraft(
                    date=day, hours=self._hours(), platform="boat", reference=reference, lines=lines
                )

    def _answers(self) -> list[tuple[str, bool]]:
        """Each interviewed angler's licence, and whether they had done a questionnaire."""
        if any(self.study.answered):
            return [("", True)] * self.study.answered[0] + [("", False)] * self.study.answered[1]
        licences = [Licence.DAY.value] * self.study.licensed[0] + [Licence.SEASON.value] * SEASON_HOLDERS_MET
        held = [(licence, place % ONE_IN_ANSWERED == 0) for place, licence in enumerate(licences)]
        return [*held, *[(Licence.NONE.value, False)] * self.study.licensed[1]]

    def interviews(self) -> Iterator[InterviewDraft]:
        answers = self._answers()
        days = [INTERVIEW_DAYS[place % len(INTERVIEW_DAYS)] for place in range(len(answers))]
        rates = [self.rates[day] for day in days]
        sheets = {day: [sheet for sheet in self.sheets if sheet.date == self.dates[day]] for day in days}
        met = zip(answers, days, self._catches(rates, round(sum(rates))), strict=True)
        for number, ((licence, answered), day, caught) in enumerate(met, start=9001):
            draft = InterviewDraft(
                date=self.dates[day],
                anglers=1,
                site=self.rng.choice(self.lake.open_zones).name_en,
                hours=self._hours(),
                licence=licence,
                questionnaire=answered,
                reference="" if licence == Licence.NONE else str(number),
            )
            if answered and sheets[day]:
                sheet = sheets[day].pop()
                caught = sum(line.kept for line in sheet.lines)
                draft = replace(draft, hours=sheet.hours, reference=sheet.reference)
            fish = [self._measured() for _ in range(min(caught, MEASURED_FROM_EACH))]
            yield replace(draft, catches=[CatchDraft(self.sockeye, kept=caught)], fish=fish)

    def _measured(self) -> FishDraft:
        length = self._length()
        return FishDraft(self.sockeye, length, round(1.15e-5 * length**3 * self.rng.lognormvariate(0, 0.07)))
