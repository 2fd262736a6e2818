import pytest

from stagger_py import formats


@pytest.fixture
def saved(tmp_path):
    """Save text or bytes under a name that says nothing of the format."""

    def save(content, name="input"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(saved):
    return lambda content, *format, **options: list(
        formats.read(saved(content), *format, **options)
    )


@pytest.fixture
def pairs(read):
    """The forms and tags of each sentence."""
    return lambda *arguments, **options: [
        [(token.form, token.tag) for token in sentence] for sentence in read(*arguments, **options)
    ]
