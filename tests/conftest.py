import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
# A shell's background job ignores Ctrl-C, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def data():
    """The folder of real corpora, laid out as docs/data.md says."""
    folder = os.environ.get("STAGGER_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs the real corpora: set STAGGER_DATA (see docs/data.md)")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def stagger():
    """Run the command in a process of its own, and check its status and that it did not crash."""

    def run(*arguments, stdin="", status=0, **options):
        result = subprocess.run(
            [sys.executable, "-m", "stagger_py", *map(str, arguments)],
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            timeout=300,
            **options,
        )
        result.stdout, result.stderr = result.stdout.decode(), result.stderr.decode()
        assert "Traceback" not in result.stderr, result.stderr
        assert result.returncode == status, result.stderr
        return result

    return run
