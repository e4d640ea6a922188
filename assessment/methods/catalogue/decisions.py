"""Methods behind hatchery assessment and planning."""

from assessment.methods.catalogue.spec import Method

METHODS: tuple[Method, ...] = ()
