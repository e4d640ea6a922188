"""`creelbook serve`: the web workers and, with no broker, the schedule."""
