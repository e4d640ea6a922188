"""Loads the demo once, and brings its practice season up to date on every start.

Each loader is a module here with `load(demo)`. One that adds to the practice season does so in
`practise(demo)`, which is called on every start and adds only what is missing.
"""

from importlib import import_module
from importlib.util import find_spec

from django.db import transaction

from config.demo.waters import FISHERIES, Demo, create_waters, open_demo
from reporting.accounts.models import User
from reporting.fishery.models import Fishery

LOADERS = ("shikaribetsu_2014", "shikaribetsu_history", "toya", "chum", "stocking", "licences", "earlier")


def holds_real_records() -> bool:
    """A water that a visitor has added to the demo does not make it a real installation."""
    if Fishery.objects.filter(slug__in=FISHERIES, is_simulated=True).count() == len(FISHERIES):
        outsiders = Fishery.objects.filter(is_simulated=False)
        return outsiders.exclude(memberships__user__email="manager@example.org").exists()
    return Fishery.objects.exists() or User.objects.exists()


@transaction.atomic
def load_demo() -> Demo:
    is_new = not Fishery.objects.exists()
    if is_new:
        create_waters()
    demo = open_demo()
    names = [f"config.demo.{name}" for name in LOADERS]
    modules = [import_module(name) for name in names if find_spec(name)]
    for step in ("load", "practise") if is_new else ("practise",):
        for module in modules:
            if hasattr(module, step):
                getattr(module, step)(demo)
    return demo
