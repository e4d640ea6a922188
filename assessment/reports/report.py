"""What a season report holds. The PDF and the workbook both draw this."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _

from assessment.display.blocks import Chart, Figure, Section


@dataclass(frozen=True)
class Finding:
    """A heading and its text."""

    topic: str
    text: str


@dataclass(frozen=True)
class Summary:
    figures: Sequence[Figure] = ()
    findings: Sequence[Finding] = ()
    cautions: Sequence[str] = ()
    # Printed where there is room.
    chart: Chart | None = None


@dataclass(frozen=True)
class Chapter:
    title: str
    sections: Sequence[Section]
    # The same, cut to what a reader will read. The PDF prints these.
    abridged: Sequence[Section]


@dataclass(frozen=True)
class Report:
    """All text is already translated."""

    fishery: str
    title: str
    period: str
    # Names the run, and stands on every page.
    source: str
    made_at: datetime
    # The label for simulated data, or blank.
    simulated: str
    summary: Summary
    chapters: Sequence[Chapter]

    @property
    def full_title(self) -> str:
        return f"{self.fishery} · {self.title}"

    def methods(self, *, abridged: bool = False) -> Iterator[Finding]:
        """By chapter, with paragraphs that several species share given once."""
        for chapter in self.chapters:
            sections = chapter.abridged if abridged else chapter.sections
            if paragraphs := dict.fromkeys(text for section in sections for text in section.method):
                yield Finding(chapter.title, "\n".join(paragraphs))


def labelled(subject: object, sentence: str) -> str:
    return _("%(subject)s: %(sentence)s") % {"subject": subject, "sentence": sentence}
