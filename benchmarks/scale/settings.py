"""Creelbook's settings, with one more route: the bare view."""

from config import settings

globals().update({name: value for name, value in vars(settings).items() if name.isupper()})
ROOT_URLCONF = "benchmarks.scale.bare"
