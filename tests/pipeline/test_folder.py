import gzip
import os
import zipfile
from pathlib import Path

import pytest

from stagger_py.errors import OutputError, SettingError
from stagger_py.executors import local_executor
from stagger_py.pipeline.folder import tag_to_folder


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def make(*names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        text = b"Vi ses i morgon, sa hon.\n"
        Path(name).write_bytes(gzip.compress(text) if name.endswith(".gz") else text)


def listing(folder="out"):
    return sorted(p.relative_to(folder).as_posix() for p in Path(folder).rglob("*") if p.is_file())


@pytest.mark.parametrize(
    ("inputs", "outputs"),
    [
        ("in/a.txt in/b.txt.gz in/c", "a.tsv b.tsv c.tsv"),
        ("in/x/a.txt in/y/a.txt", "x/a.tsv y/a.tsv"),
        ("in/a.txt in/a.md in/a.txt.gz", "a.md.tsv a.txt.gz.tsv a.txt.tsv"),
        ("in/a in/a.txt in/a.txt.md", "a.tsv a.txt.md.tsv a.txt.tsv"),
        ("in/a.txt in/A.md", "A.md.tsv a.txt.tsv"),
    ],
)
def test_every_input_gets_a_name_of_its_own(job, inputs, outputs):
    make(*inputs.split())
    tag_to_folder(job, ["in"], "out")
    tag_to_folder(job, inputs.split() * 2, "again")
    assert listing() == listing("again") == outputs.split()


def test_the_files_of_a_zip(job):
    with zipfile.ZipFile("in.zip", "w") as file:
        file.writestr("x/a.txt", "Hej du.")
        file.writestr("../b.txt", "Hej du.")
    assert tag_to_folder(job, ["in.zip"], "out").tagged == 1
    assert listing(".") == ["in.zip", "out/x/a.tsv"]
    assert tag_to_folder(job, ["in.zip"], "out").skipped == 1


@pytest.mark.parametrize("jobs", [1, 2])
def test_bad_files_do_not_stop_the_rest(job, jobs):
    make("in/a.txt", "in/z.txt")
    Path("in/b.pdf").write_bytes(b"%PDF-1.7\n\0\0")
    Path("in/cut.txt.gz").write_bytes(gzip.compress(b"Hej du, sa han. " * 20_000)[:-9])
    Path("in/empty.txt").touch()
    report = tag_to_folder(job, ["in", "in/gone.txt"], "out", local_executor(jobs))
    assert [Path(e.source).name for e in report.failures] == ["b.pdf", "cut.txt.gz", "gone.txt"]
    assert listing() == ["a.tsv", "empty.tsv", "z.tsv"]
    assert Path("out/z.tsv").read_text().startswith("Vi\tPN")


def test_a_second_run_does_only_what_is_missing_or_changed(job):
    make("in/a.txt", "in/b.txt", "in/c.txt")
    tag_to_folder(job, ["in"], "out")
    Path("out/a.tsv").unlink()
    Path("in/b.txt").write_text("Nytt ord.")
    os.utime("in/b.txt", (2**31, 2**31))
    untouched = Path("out/c.tsv").stat().st_ino
    report = tag_to_folder(job, ["in"], "out")
    assert (report.tagged, report.skipped) == (2, 1)
    assert Path("out/b.tsv").read_text().startswith("Nytt\t")
    assert Path("out/c.tsv").stat().st_ino == untouched
    assert tag_to_folder(job, ["in"], "out", overwrite=True).tagged == 3


def test_other_settings_redo_everything(job):
    make("in/a.txt")
    try:
        os.setxattr("in/a.txt", "user.test", b"")
    except (AttributeError, OSError):
        pytest.skip("needs extended attributes")
    done = [tag_to_folder(job, ["in"], "out", settings=each).tagged for each in "aab"]
    assert done == [1, 0, 1]


def test_results_inside_the_input_folder_are_not_input(job):
    make("in/a.txt")
    for _ in range(2):
        tag_to_folder(job, ["in"], "in/out")
    assert listing("in") == ["a.txt", "out/a.tsv"]


def test_what_would_lose_data_is_refused_before_any_work(job):
    make("in/a.txt", "in/b.tsv", "file")
    with pytest.raises(OutputError, match="also an input"):
        tag_to_folder(job, ["in"], "in")
    with pytest.raises(OutputError, match=r"b\.tsv: is also an input"):
        tag_to_folder(job, ["in/a.txt", "in/b.tsv"], "in")
    with pytest.raises(OutputError, match="cannot be made a folder"):
        tag_to_folder(job, ["in"], "file")
    with pytest.raises(OutputError, match="same output name"):
        tag_to_folder(job, ["in/a.txt", "in/A.txt"], "out")
    with pytest.raises(SettingError, match="standard input"):
        tag_to_folder(job, ["-"], "out")
    assert listing(".") == ["file", "in/a.txt", "in/b.tsv"]


def test_a_file_from_elsewhere_is_replaced_only_on_request(job):
    make("in/a.txt", "out/a.tsv")
    try:
        os.setxattr("in/a.txt", "user.probe", b"1")
    except (AttributeError, OSError):
        pytest.skip("needs a file system with extended attributes")
    os.utime("out/a.tsv", (1, 1))
    with pytest.raises(OutputError, match=r"a\.tsv: exists.*--overwrite"):
        tag_to_folder(job, ["in"], "out")
    assert Path("out/a.tsv").read_text().startswith("Vi ses")
    assert tag_to_folder(job, ["in"], "out", overwrite=True).tagged == 1
