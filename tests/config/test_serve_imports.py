LOAD_EVERY_PAGE_AND_TASK = """
import sys
import config.wsgi
from django.urls import get_resolver
from config.celery import app

get_resolver().url_patterns
app.loader.import_default_modules()
print(sorted({"pandas", "scipy", "statsmodels"} & sys.modules.keys()))
"""


def test_the_web_process_imports_no_modelling_library(install):
    assert install().python(LOAD_EVERY_PAGE_AND_TASK) == "[]"
