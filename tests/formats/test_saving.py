"""A file as people save it reads like a clean one, and one that is too large is refused."""

import bz2
import codecs
import gzip
import lzma
import os
import pickle
import re
import tracemalloc

import pytest

import linform as lf
from linform import formats
from linform.formats._read import loading
from support.files import SAMPLES, bits, read_noting, saved

pytestmark = pytest.mark.filterwarnings("ignore:.*makes this row a range")
both_formats = pytest.mark.parametrize("format", SAMPLES)
KEYWORDS = r"(?m)^[A-Z][A-Za-z ]*$|^NAME|^ [NLGE] |^ (UP|UI|LO) |MAX|'\w+'"

WAYS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16, big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CRLF made twice": lambda text: text.replace("\n", "\r\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: re.sub(" +", "\t", text),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "typeset minus": lambda text: text.replace("-", "−"),
    "blank lines": lambda text: "\n \n" + text.replace("\n", "\n\n \t\n"),
    "trailing blanks": lambda text: text.replace("\n", "  \n"),
    "no indents": lambda text: re.sub("(?m)^ +", "", text),
    "all indented": lambda text: re.sub("(?m)^", "  ", text),
    "lower-case keywords": lambda text: re.sub(KEYWORDS, lambda found: found[0].lower(), text),
    "no final newline": str.rstrip,
    "Ctrl-Z": lambda text: text + "\x1a",
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in two members": lambda text: gzip.compress(text[:50].encode()) + gzip.compress(text[50:].encode()),
    "gzip of UTF-16": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


def is_the_sample(lp, folder):
    clean = formats.read(saved(folder, SAMPLES["mps"], "clean.mps"))
    return (bits(lp), lp.name, lp.column_names, lp.row_names) == (
        bits(clean),
        "plan",
        ("café", "n", "y"),
        clean.row_names,
    )


@both_formats
@pytest.mark.parametrize("way", WAYS)
def test_ways_of_saving(tmp_path, format, way):
    assert is_the_sample(formats.read(saved(tmp_path, WAYS[way](SAMPLES[format]), f"plan.{format}")), tmp_path)


@both_formats
@pytest.mark.parametrize("name", ["PLAN.{}", "my plän (2).{}.GZ", "plan.{}.txt", "plan"])
def test_names_of_files(tmp_path, format, name):
    path = saved(tmp_path, SAMPLES[format], name.format(format.upper()))
    assert is_the_sample(formats.read(path), tmp_path)
    assert is_the_sample(formats.read(str(path)), tmp_path)


@both_formats
def test_a_stated_format_overrides_the_name(tmp_path, format):
    path = saved(tmp_path, SAMPLES[format], "plan.lp" if format == "mps" else "plan.mps")
    with pytest.raises(formats.FileFormatError, match=f"format='{format}'"):
        formats.read(path)
    assert is_the_sample(formats.read(path, format=format), tmp_path)


@both_formats
def test_a_code_page_is_guessed_aloud_or_stated(tmp_path, format):
    lp, messages = read_noting(saved(tmp_path, SAMPLES[format].encode("cp1252"), f"western.{format}"))
    assert is_the_sample(lp, tmp_path)
    assert any("'café' is read as Windows-1252" in message for message in messages)

    cyrillic = SAMPLES[format].replace("café", "чай").encode("cp1251")
    assert formats.read(saved(tmp_path, cyrillic, "a"), encoding="cp1251").column_names[0] == "чай"
    declaration = b"* ENCODING=cp1251\n" if format == "mps" else b"\\ENCODING=cp1251\n"
    assert formats.read(saved(tmp_path, declaration + cyrillic, "b")).column_names[0] == "чай"
    with pytest.raises(formats.FileFormatError, match=r"line \d+: .*not utf-8"):
        formats.read(tmp_path / "a", encoding="utf-8")


@both_formats
def test_names_that_only_look_alike_are_pointed_out(tmp_path, format):
    lp, messages = read_noting(saved(tmp_path, SAMPLES[format].replace("é", "e\u0301", 1), f"plan.{format}"))
    assert {"café", "cafe\u0301"} <= set(lp.column_names)
    assert any("spelled differently in Unicode" in message for message in messages)


def test_a_code_page_that_spells_only_a_comment_gives_no_warning(tmp_path):
    assert read_noting(saved(tmp_path, "\\ coût\nMinimize\n x\nEnd".encode("cp1252"), "plan.lp"))[1] == []


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_line_numbers_are_the_editor_s(tmp_path, ending, encoding):
    text = SAMPLES["lp"].replace("6.5", "6,5").replace("\n", ending)
    with pytest.raises(formats.FileFormatError, match=r"line 5: '6,5'"):
        formats.read(saved(tmp_path, text.encode(encoding), "plan.lp"))


@both_formats
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_every_truncation_is_an_error(tmp_path, format, pack):
    whole = pack(SAMPLES[format].rstrip().encode())
    for length in range(len(whole)):
        with pytest.raises(formats.FileFormatError, match=rf"cut\.{format}, line \d+: "):
            formats.read(saved(tmp_path, whole[:length], f"cut.{format}"))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"PK\x03\x04" + bytes(30), "archive"),
        (gzip.compress(SAMPLES["mps"].encode())[:-8] + bytes(8), "damaged"),
        (b"\xfd7zXZ\0" + bytes(30), "damaged"),
        (b"<html>Not found</html>", "neither MPS"),
    ],
)
def test_other_kinds_of_file(tmp_path, content, words):
    with pytest.raises(formats.FileFormatError, match=words):
        formats.read(saved(tmp_path, content, "download"))


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="this system does not name its pipes")
def test_a_pipe(tmp_path):
    source, sink = os.pipe()
    with open(source, "rb"):
        with open(sink, "wb") as file:
            file.write(gzip.compress(SAMPLES["lp"].encode()))
        assert is_the_sample(formats.read(f"/dev/fd/{source}"), tmp_path)


@pytest.mark.parametrize(
    ("name", "arguments", "kind"),
    [
        ("absent.mps", {}, FileNotFoundError),
        (".", {}, OSError),
        ("a\0.mps", {}, ValueError),
        ("plan.lp", {"format": "nl"}, ValueError),
        ("plan.lp", {"encoding": "klingon"}, ValueError),
        ("plan.lp", {"encoding": "base64"}, ValueError),
        ("plan.lp", {"max_size": 0}, ValueError),
        ("plan.lp", {"max_line_length": "long"}, ValueError),
    ],
)
def test_bad_arguments(tmp_path, name, arguments, kind):
    saved(tmp_path, SAMPLES["lp"], "plan.lp")
    with pytest.raises(kind) as caught:
        lf.read(tmp_path / name, **arguments)
    assert isinstance(caught.value, lf.LinformError)


def test_errors_cross_processes(tmp_path):
    for path in (saved(tmp_path, "nonsense", "bad.lp"), tmp_path / "absent.lp"):
        with pytest.raises(lf.LinformError) as caught:
            lf.read(path)
        copied = pickle.loads(pickle.dumps(caught.value))
        assert (type(copied), str(copied)) == (type(caught.value), str(caught.value))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_limits_are_exact_and_adjustable(tmp_path, pack):
    text = SAMPLES["mps"].encode()
    path, lengths = saved(tmp_path, pack(text), "plan.mps"), [len(line) for line in text.split(b"\n")]
    assert is_the_sample(formats.read(path, max_size=len(text), max_line_length=max(lengths)), tmp_path)
    assert is_the_sample(formats.read(path, max_size=float("inf")), tmp_path)
    with pytest.raises(formats.FileFormatError, match="raise max_size"):
        formats.read(path, max_size=len(text) - 1)
    with pytest.raises(formats.FileFormatError, match=f"line {lengths.index(max(lengths)) + 1}: .*max_line_length"):
        formats.read(path, max_line_length=max(lengths) - 1)


@pytest.mark.parametrize(("filler", "limit"), [(b"\n", "max_size"), (b" ", "max_line_length")])
def test_a_compression_bomb_is_refused_in_little_memory(tmp_path, monkeypatch, filler, limit):
    monkeypatch.setattr(loading, "TRUSTED_SIZE", 1 << 20)
    path = saved(tmp_path, gzip.compress(filler * (1 << 20)) * 5000, "bomb.mps.gz")
    tracemalloc.start()
    try:
        with pytest.raises(formats.FileFormatError, match=limit):
            formats.read(path, **{limit: 50 << 20})
        assert tracemalloc.get_traced_memory()[1] < 10 << 20
    finally:
        tracemalloc.stop()


def test_a_large_compressed_file_is_measured_and_then_read(tmp_path, monkeypatch):
    monkeypatch.setattr(loading, "TRUSTED_SIZE", 100)
    monkeypatch.setattr(loading, "CHUNK", 64)
    assert is_the_sample(formats.read(saved(tmp_path, gzip.compress(SAMPLES["mps"].encode()), "plan.mps.gz")), tmp_path)
