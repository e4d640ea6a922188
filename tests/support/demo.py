"""The demo, loaded and assessed once for a whole test run, however many workers share it."""

import fcntl
import shutil

import pytest

from tests.support.processes import Installation


@pytest.fixture(scope="session")
def demo_folder(tmp_path_factory, worker_id):
    base = tmp_path_factory.getbasetemp()
    shared = base if worker_id == "master" else base.parent
    with (shared / "demo.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (shared / "demo").exists():
            loading = Installation(shared / "demo-loading")
            loading.run("demo", "--load-only")
            (loading.folder / "data").rename(shared / "demo")
    return shared / "demo"


@pytest.fixture
def demo_installation(install, demo_folder):
    """A copy of the demo on SQLite, which the test may change."""
    installation = install()
    shutil.copytree(demo_folder, installation.folder / "data")
    return installation
