from django import template

from reporting.licences.models.money import BY_HAND
from reporting.licences.money import surcharge_of

register = template.Library()
register.filter("surcharge", surcharge_of)
register.simple_tag(lambda: BY_HAND, name="hand_methods")
