"""Sales a minute against one day's cap, over HTTP, on a private PostgreSQL cluster.

Run as `python -m benchmarks.sales`. The buyers, the server and the database share this machine.
"""

import argparse
import os
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from tests.support.buyers import Buyers
from tests.support.processes import Installation, Postgres

TARGET = 3000
WARM_UP, TURNED_AWAY = 40, 50


def measure(buyers: Buyers, sales: int, at_once: int) -> float:
    """Seconds to sell the day's last `sales` places, after which the day must be full."""
    with ThreadPoolExecutor(at_once) as pool:
        answers = Counter(pool.map(buyers.by_api, range(WARM_UP)))
        started = time.perf_counter()
        answers.update(pool.map(buyers.by_api, range(WARM_UP, WARM_UP + sales + TURNED_AWAY)))
        seconds = time.perf_counter() - started
    if answers != {"sold": WARM_UP + sales, "full": TURNED_AWAY}:
        sys.exit(f"The cap did not hold: {dict(answers)}")
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sales", type=int, default=3000)
    parser.add_argument("--buyers", type=int, default=16, help="requests under way at once")
    options = parser.parse_args()
    cluster = Postgres()
    try:
        with tempfile.TemporaryDirectory() as folder:
            installation = Installation(folder, DATABASE_URL=cluster.new_database())
            try:
                buyers = Buyers.at(installation, installation.serve()[1], cap=WARM_UP + options.sales)
                seconds = measure(buyers, options.sales, options.buyers)
            finally:
                installation.stop()
    finally:
        cluster.remove()
    rate = 60 * options.sales / seconds
    print("| work | target | measured |\n|---|---|---|")
    print(
        f"| sales a minute against one day's cap ({options.sales:,} through the API, {options.buyers} buyers "
        f"at once, PostgreSQL, {os.cpu_count()} cores) | at least {TARGET:,} | {rate:,.0f} |"
    )
    sys.exit(rate < TARGET)


if __name__ == "__main__":
    main()
