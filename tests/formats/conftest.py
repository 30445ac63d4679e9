import pytest

from support.files import read_noting, saved


@pytest.fixture
def read(tmp_path, request):
    """Reads a text under the module's FILE name. It must warn of just the things given, each as a line and words."""
    name = request.module.FILE

    def reader(text, *expected):
        lp, messages = read_noting(saved(tmp_path, text, name))
        assert len(messages) == len(expected), messages
        for message, (line, words) in zip(messages, expected, strict=True):
            assert f"{name}, line {line}: " in message
            assert words in message
        return lp

    return reader
