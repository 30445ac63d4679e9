import signal

import pytest

import linform


def pytest_configure(config):
    config.addinivalue_line("markers", "compiled: too slow for an interpreted install")
    # A test runner that was started in the background ignores Ctrl-C, and so would the programs that it starts.
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_runtest_setup(item):
    if item.get_closest_marker("compiled") and not getattr(linform, "compiled", True):
        pytest.skip("too slow for an interpreted install")


def pytest_make_parametrize_id(val, argname):
    # Packed bytes hold the time of packing, and workers that name a test differently refuse to start.
    return argname if isinstance(val, bytes) else None
