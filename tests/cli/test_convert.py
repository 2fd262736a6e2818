import os

TSV = "Hönor\tnn.utr.plu.ind.nom\ngår\tvb.prs.akt\n"


def test_a_guessed_encoding_is_mentioned_and_output_is_utf8(stagger):
    ascii_locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    result = stagger("convert", "--to", "slash", stdin=TSV.encode("latin-1"), env=ascii_locale)
    assert result.stdout == "Hönor/NN|UTR|PLU|IND|NOM går/VB|PRS|AKT\n"
    assert "Windows-1252" in result.stderr


def test_a_folder_of_mixed_formats(stagger, tmp_path):
    (tmp_path / "a").write_text(TSV, encoding="utf-8")
    (tmp_path / "b").write_text("<s><w>Hej</w></s>")
    assert stagger("convert", tmp_path, "--to", "lines").stdout == "Hönor går\nHej\n"
    assert "also an input" in stagger("convert", tmp_path, "-o", tmp_path / "b", status=1).stderr


def test_bad_input_leaves_the_old_output(stagger, tmp_path):
    output = tmp_path / "out"
    output.write_text("old")
    result = stagger("convert", "-o", output, stdin=TSV + "hem\n", status=1)
    assert result.stderr.startswith("error: standard input:3: expected a word and a tag")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_an_output_name_that_suggests_another_format_gets_a_warning(stagger, tmp_path):
    arguments = ("convert", "-o", tmp_path / "out.xml.gz")
    assert "give --to xml" in stagger(*arguments, stdin="Hej du.").stderr
    assert stagger(*arguments, "--to", "conllu", stdin="Hej du.").stderr == ""
