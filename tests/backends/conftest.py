import signal
import tempfile

import psutil
import pytest

from linform.backends.cbc import _program
from support.backends import require


@pytest.fixture
def backend(request):
    return require(request.param)


@pytest.fixture
def nothing_left_behind(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("solves")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    children = set(psutil.Process().children(recursive=True))
    yield
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert set(psutil.Process().children(recursive=True)) <= children
    assert not list(folder.iterdir())


@pytest.fixture
def short_grace_period(monkeypatch):
    monkeypatch.setattr(_program, "GRACE_PERIOD", 0.2)
