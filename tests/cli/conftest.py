import pytest


@pytest.fixture
def file(tmp_path):
    """Makes a file from its name and text."""

    def make(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return make
