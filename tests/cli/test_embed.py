import random

import pytest

from stagger_py.embeddings import read_clusters, read_vectors

CHOICES = [["Hon", "Han"], ["såg", "sålde"], ["båtar.", "hus."]]


@pytest.fixture(scope="module")
def text():
    choose = random.Random(1).choice
    return "\n".join(" ".join(map(choose, CHOICES)) for _ in range(200))


def test_trains_clusters_converts_and_lists_neighbours(stagger, text, tmp_path):
    options = "-o", "a.bin", "--clusters", "c.tsv", "--cluster-sizes", "2,4", "--dimensions", 3
    assert "800 tokens; 7 words" in stagger("embed", *options, stdin=text, cwd=tmp_path).stderr
    clusters = read_clusters(tmp_path / "c.tsv")
    assert len(clusters["hon"]) == 2
    assert clusters["hon"] == clusters["han"]

    options = "--vectors", "a.bin", "-o", "a.tsv", "--neighbours", "Såg", "--top", 1
    assert stagger("embed", *options, cwd=tmp_path).stdout.split()[-2] == "sålde"
    assert read_vectors(tmp_path / "a.tsv").words == list(clusters)


def test_an_input_is_not_overwritten(stagger, text, tmp_path):
    path = tmp_path / "text.txt"
    path.write_text(text, "utf-8")
    assert "also an input" in stagger("embed", tmp_path, "--clusters", path, status=1).stderr


@pytest.mark.parametrize("options", [[], ["-o", "a", "--cluster-sizes", "1,x"]])
def test_wrong_calls(stagger, options):
    assert "Error" in stagger("embed", *options, status=2).stderr
