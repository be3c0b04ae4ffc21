from tests.runner.conftest import lab

__all__ = ["lab"]
