import json
import zipfile
from dataclasses import replace

import pytest

import stagger_py
from stagger_py.errors import InputError, OutputError, SettingError
from stagger_py.executors import local_executor
from stagger_py.formats import ReadOptions, writer_for
from stagger_py.pipeline.job import choose_layers
from stagger_py.pipeline.stream import tag_to_stream
from stagger_py.tokenizer import stream
from tests.tokenizer.test_stream import shuffled_cases


@pytest.mark.parametrize("to", ["conllu", "conll", "jsonl", "xml"])
@pytest.mark.parametrize("jobs", [1, 2])
def test_batches_and_workers_leave_no_trace(job, tmp_path, monkeypatch, to, jobs):
    source = tmp_path / "a.txt"
    source.write_text(shuffled_cases(1).replace("\x07", ""), encoding="utf-8")
    writer = writer_for(to)
    whole = job.tagger.annotate_sentences(stagger_py.read(source, "text"))
    expected = writer.render(whole)
    monkeypatch.setattr(stream, "STRETCH_CHARACTERS", 800)
    job = replace(
        job, writer=writer, reading=ReadOptions("text"), layers=job.tagger.layers, batch_tokens=99
    )
    tag_to_stream(job, [str(source)], str(tmp_path / "out"), local_executor(jobs))
    assert (tmp_path / "out").read_bytes().decode() == expected


def test_rows_keep_their_ids(job, tmp_path):
    source = tmp_path / "posts.csv"
    rows = "".join(f'p{n},"Hej, du. Rad {n}"\n' for n in range(50))
    source.write_text("post,body\ntom,\n" + rows)
    reading = ReadOptions(text_field="body", id_field="post")
    job = replace(job, writer=writer_for("jsonl"), reading=reading, batch_tokens=20)
    tag_to_stream(job, [str(source)], str(tmp_path / "out"), local_executor(2))
    lines = (tmp_path / "out").read_text(encoding="utf-8").splitlines()
    assert [json.loads(line)["document"] for line in lines] == [f"p{n // 2}" for n in range(100)]


def test_each_of_several_inputs_is_a_document(job, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"a.txt": "Det snöar", "b.txt": "", "c.txt": "Det regnar."}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    tag_to_stream(replace(job, writer=writer_for("conllu")), ["a.txt", "b.txt", "c.txt"], "out")
    found = [(s.document, s.id, len(s)) for s in stagger_py.read("out")]
    assert found == [("a.txt", "1", 2), ("c.txt", "2", 3)]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_input_leaves_the_old_output(job, tmp_path, jobs):
    (tmp_path / "a.txt").write_text("Hej du.")
    (tmp_path / "out").write_text("old")
    inputs = [str(tmp_path / "a.txt"), str(tmp_path / "missing.txt")]
    with pytest.raises(InputError, match=r"missing\.txt: there is no such file"):
        tag_to_stream(job, inputs, str(tmp_path / "out"), local_executor(jobs))
    assert (tmp_path / "out").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 2


def test_an_output_that_holds_an_input_is_refused(job, tmp_path):
    archive = tmp_path / "a.zip"
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("x.txt", "Hej du.")
    with pytest.raises(OutputError, match="also an input"):
        tag_to_stream(job, [f"{archive}/x.txt"], str(archive))


def test_layers_are_those_asked_for_that_can_be_written(job, caplog):
    tagger = replace(job.tagger, annotators={"lemma": None, "ud": None})
    assert choose_layers(None, tagger, writer_for("conllu")) == {"lemma", "ud"}
    assert choose_layers(None, tagger, writer_for("conll")) == {"lemma"}
    assert choose_layers(["ud"], tagger, writer_for("conllu")) == {"ud"}
    assert choose_layers([], tagger, writer_for("conllu")) == set()
    assert not caplog.text
    assert choose_layers(["ud"], tagger, writer_for("tsv")) == set()
    assert 'no place for "ud"' in caplog.text
    with pytest.raises(SettingError, match='no layer "names"'):
        choose_layers(["names"], tagger, writer_for("conllu"))
    with pytest.raises(SettingError, match="lemma, ud, names"):
        choose_layers(["syntax"], tagger, writer_for("conllu"))
