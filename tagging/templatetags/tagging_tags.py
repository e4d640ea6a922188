from django import template

from tagging.stories import distance_text

register = template.Library()


@register.filter
def distance(metres: float | None) -> str:
    return "" if metres is None else distance_text(metres)
