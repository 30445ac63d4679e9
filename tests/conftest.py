import pytest

import linform


def pytest_configure(config):
    config.addinivalue_line("markers", "compiled: too slow for an interpreted install")


def pytest_runtest_setup(item):
    if item.get_closest_marker("compiled") and not getattr(linform, "compiled", True):
        pytest.skip("too slow for an interpreted install")
