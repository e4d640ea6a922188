from tests.support.runs import counts

__all__ = ["counts"]
