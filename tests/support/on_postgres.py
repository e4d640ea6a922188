"""Run a command with TEST_DATABASE_URL naming a PostgreSQL cluster that lasts as long as it does."""

import os
import subprocess
import sys

from tests.support.processes import Postgres

if __name__ == "__main__":
    cluster = Postgres()
    try:
        sys.exit(
            subprocess.call(sys.argv[1:], env=os.environ | {"TEST_DATABASE_URL": cluster.new_database()})
        )
    finally:
        cluster.remove()
