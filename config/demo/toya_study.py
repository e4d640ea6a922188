"""What the Lake Toya study published, and the sample sizes that the demo assumes to match it."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Year:
    # Published: a value with its standard error, or with its 95% limits.
    effort: tuple[int, int]
    catch_rate: tuple[float, float]
    total_catch: tuple[int, int]
    population: tuple[int, int, int]
    catchability: tuple[float, float, float]
    commercial: int
    day_licences: int = 0
    season_licences: int = 0
    counted: tuple[tuple[str, int], ...] = ()
    # Assumed, to give the published rates: (yes, no) among those interviewed, and (holders, days in all).
    licensed: tuple[int, int] = (0, 0)
    answered: tuple[int, int] = (0, 0)
    days_fished: tuple[int, int] = (0, 0)
    questionnaires: int
    mean_mm: int

    @property
    def escapement(self) -> int:
        """By the study's equation 15, from which its Table 4 strays in 1998 and 2003."""
        return self.population[0] - self.total_catch[0] - self.commercial


STUDY = {
    1998: Year(
        effort=(1760, 472),
        catch_rate=(16.41, 0.46),
        total_catch=(28_889, 7795),
        population=(60_262, 51_673, 71_776),
        catchability=(0.000321, 0.000240, 0.000428),
        commercial=8426,
        counted=(("Access-point survey", 67), ("Angling association", 311)),
        answered=(6, 33),
        questionnaires=213,
        mean_mm=225,
    ),
    1999: Year(
        effort=(1516, 70),
        catch_rate=(3.60, 0.22),
        total_catch=(5455, 412),
        population=(10_806, 10_300, 11_359),
        catchability=(0.000434, 0.000387, 0.000485),
        commercial=2983,
        day_licences=719,
        season_licences=36,
        licensed=(39, 4),
        days_fished=(11, 221),
        questionnaires=280,
        mean_mm=250,
    ),
    2001: Year(
        effort=(1465, 93),
        catch_rate=(6.94, 0.25),
        total_catch=(10_173, 750),
        population=(21_698, 20_439, 23_072),
        catchability=(0.000289, 0.000262, 0.000320),
        commercial=3546,
        day_licences=632,
        season_licences=37,
        licensed=(31, 12),
        days_fished=(10, 159),
        questionnaires=260,
        mean_mm=240,
    ),
    2002: Year(
        effort=(1464, 44),
        catch_rate=(1.65, 0.08),
        total_catch=(2413, 148),
        population=(5225, 4797, 5681),
        catchability=(0.000298, 0.000264, 0.000334),
        commercial=1126,
        day_licences=432,
        season_licences=42,
        licensed=(22, 13),
        days_fished=(14, 259),
        questionnaires=300,
        mean_mm=270,
    ),
    2003: Year(
        effort=(496, 6),
        catch_rate=(1.11, 0.11),
        total_catch=(548, 53),
        population=(2958, 2378, 3595),
        catchability=(0.000252, 0.000196, 0.000313),
        commercial=121,
        day_licences=294,
        season_licences=18,
        licensed=(16, 11),
        questionnaires=190,
        mean_mm=285,
    ),
}
