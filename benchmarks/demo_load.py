"""Times the demo and a night with nothing changed: `python -m benchmarks.demo_load`.

Each step is a whole command on a new SQLite folder. Prints a Markdown table; exits 1 past a target.
"""

import os
import subprocess
import sys
import tempfile
import time

WATERS = 100
ADD_WATERS = f"""
from datetime import date
from reporting.fishery.models import AuditEvent, Fishery, Season

for number in range({WATERS} - Fishery.objects.count()):
    water = Fishery.objects.create(slug=f"water-{{number}}", name_en="Simulated", is_simulated=True)
    Season.objects.create(fishery=water, year=2020, starts_on=date(2020, 6, 1), ends_on=date(2020, 6, 30))
    events = (AuditEvent(fishery=water, verb="added", subject_type="sheets.sheet") for _ in range(10_000))
    AuditEvent.objects.bulk_create(events)
"""
# What is timed, its command, and its target in seconds. A step with no name only prepares the next.
STEPS = (
    ("load and assess the demo", ["demo", "--load-only"], 30),
    ("start the demo again", ["demo", "--load-only"], 5),
    ("", ["shell", "--command", ADD_WATERS], 0),
    ("", ["nightly"], 0),
    (f"a night with nothing changed in {WATERS} fisheries", ["nightly"], 20),
)


def main() -> int:
    missed = False
    print("| work | seconds | CPU seconds | target |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        env = os.environ | {"CREELBOOK_DATA_DIR": folder, "DATABASE_URL": "", "REDIS_URL": ""}
        for name, command, target in STEPS:
            began, used = time.perf_counter(), _cpu_seconds()
            subprocess.run(
                [sys.executable, "-m", "config", *command], env=env, check=True, stdout=subprocess.DEVNULL
            )
            seconds = time.perf_counter() - began
            if name:
                print(f"| {name} | {seconds:.1f} | {_cpu_seconds() - used:.1f} | {target} |", flush=True)
                missed |= seconds > target
    return int(missed)


def _cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


if __name__ == "__main__":
    sys.exit(main())
