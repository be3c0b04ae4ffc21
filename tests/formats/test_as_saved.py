"""Files as people save them give the clean file's instance."""

import bz2
import gzip
import lzma
import re
import tracemalloc
import unicodedata

import pytest

from doubling import InputError, formats
from doubling.formats import limits
from doubling.formats.text.decoding import decode, read_text
from tests.formats.samples import SAMPLES

ENCODINGS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le, no mark": lambda text: text.encode("utf-16-le"),
    "utf-16-be, no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


def in_data(change):
    """Change the lines that have no colon, which is all but TSPLIB's settings."""
    return lambda text: re.sub(r"(?m)^[^:\n]+$", lambda line: change(line[0]), text)


LAYOUTS = {
    "tabs": lambda text: text.replace(" ", "\t"),
    "aligned": in_data(lambda line: "  " + line.replace(" ", "   ") + " "),
    "aligned with tabs": in_data(lambda line: line.replace(" ", "\t\t")),
    "commas": in_data(lambda line: line.replace(" ", ",")),
    "commas and spaces": in_data(lambda line: line.replace(" ", ", ")),
    "semicolons": in_data(lambda line: line.replace(" ", ";")),
    "trailing separator": in_data(lambda line: line.replace(" ", ";") + ";"),
    "quotes": in_data(lambda line: ",".join(f'"{word}"' for word in line.split())),
    "decimal commas": in_data(lambda line: line.replace(" ", ";").replace(".", ",")),
    "decimal commas and spaces": in_data(lambda line: line.replace(".", ",")),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "title": lambda text: "Measured by the survey office\n\n" + text,
    "title with a year": lambda text: "Road survey of 2024\n" + text,
    "comments": lambda text: "# one, two\n" + text.replace("\n", "\n% three 4 5\n", 3),
    "comments after data": in_data(lambda line: line + " # checked"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n \n"),
    "empty rows": lambda text: text + ",,\n;;\n",
    "sep line": lambda text: "sep=;\n" + text,
    "code fence": lambda text: f"```text\n{text}```\n",
    "spaced colons": lambda text: text.replace(": ", " : "),
    "tight colons": lambda text: text.replace(": ", ":"),
    "no final newline": str.rstrip,
    "no EOF": lambda text: text.replace("EOF\n", ""),
}


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_decoding_gives_the_text_back(encoding):
    text = "name: Köln – Zürich\nseeds: 3\n"
    assert decode(ENCODINGS[encoding](text)) == text


@pytest.mark.parametrize("sample", SAMPLES)
def test_any_encoding(parse, sample):
    text, problem = SAMPLES[sample]
    for name, encode in ENCODINGS.items():
        assert parse(problem.name, encode(text)) == problem, name


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_any_layout(parse, sample, layout):
    text, problem = SAMPLES[sample]
    if layout == "aligned with tabs" and sample in ("sequences", "matrices"):
        with pytest.raises(InputError, match="a cell is empty"):  # It could be a missing entry.
            parse(problem.name, LAYOUTS[layout](text))
    else:
        assert parse(problem.name, LAYOUTS[layout](text)) == problem


@pytest.mark.parametrize("case", [str.upper, str.lower, str.title])
@pytest.mark.parametrize("sample", [name for name in SAMPLES if "named" not in name])
def test_any_letter_case(parse, sample, case):
    text, problem = SAMPLES[sample]
    assert parse(problem.name, case(text)) == problem


@pytest.mark.parametrize("page", ["cp1251", "cp1250", "shift_jis", "gbk"])
def test_names_in_other_code_pages_stay_apart(parse, page):
    a, b, c = {"cp1251": "жщю", "cp1250": "řśő"}.get(page, "東京大")
    problem = parse("tsp", f"{a},{b},1\n{b},{c},2\n{c},{a},4\n".encode(page))
    assert (problem.n, problem.evaluate(problem.labels)) == (3, 7)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("separator", " ,;\t")
def test_a_table_without_letters_is_decoded(encoding, separator):
    text = "".join(separator.join(str(i * j) for j in range(20)) + "\n" for i in range(20))
    assert decode(text.encode(encoding)) == text


def test_a_stray_byte_in_a_comment_leaves_the_answer(parse):
    data = b"# \xa9 2024\n" + "Köln,Bern,1\nBern,Zürich,2\nZürich,Köln,4\n".encode()
    problem = parse("tsp", data)
    assert (problem.n, problem.evaluate(problem.labels)) == (3, 7)


@pytest.mark.parametrize("text", ["BMW,Köln,1\n", "MZ,ZA,1\n", "\x1b[1m1 2 3\x1b[0m\n"])
def test_text_that_begins_as_a_binary_file_does(text):
    assert decode(text.encode()) == text


def test_the_name_of_a_file_does_not_make_it_compressed(tmp_path):
    (tmp_path / "plain.gz").write_text("1 2 3\n")
    assert read_text(tmp_path / "plain.gz") == "1 2 3\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b"1 2 3\n" * 99, mtime=0)[:-9], "truncated or damaged"),
        ("1 2 3\n".encode("utf-16")[:-1], "UTF-16 text is truncated"),
        (b"PK\x03\x04 sheet", "save it as CSV"),
        (b"p edge 3 1\n" + bytes(range(256)), ":3: this is binary"),
        (b"1 2 3\n" * 99 + b"\0", ":100: this is binary"),
        (gzip.compress(b"1 2 3\n", mtime=0)[:10] + b"\xff" * 40, "truncated or damaged"),
        (lzma.compress(b"1 2 3\n")[:20] + b"\xff" * 40, "truncated or damaged"),
        ("BMW,Köln,1\n".encode("cp1252"), ":1: .* if it is text, save it as UTF-8"),
        (b" \n", "the file is empty"),
    ],
)
def test_what_is_not_text(parse, data, cause):
    with pytest.raises(InputError, match=cause):
        parse("tsp", data)


def test_missing_file_and_folder(tmp_path):
    for path in tmp_path / "absent", tmp_path:
        with pytest.raises(InputError, match=re.escape(str(path))):
            formats.read("tsp", path)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_size_limit_counts_unpacked_bytes(saved, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_BYTES", 1000)
    assert len(read_text(saved(pack(b"1" * 1000)))) == 1000
    with pytest.raises(InputError, match="limit of 1,000 bytes"):
        read_text(saved(pack(b"1" * 1001)))


def test_a_quoted_cell_may_run_over_lines(parse):
    text = '"La\nPaz",Bern,1\nBern,"La Paz",2\n'
    assert parse("maxcut", text).edges() == [("La Paz", "Bern", 3)]
    with pytest.raises(InputError, match=":4: 'x' is not a number"):
        parse("maxcut", text + "Bern,Oslo,x\n")


@pytest.mark.parametrize("unit", [b"1 2\n", b"1 ", b"1,", b"\n", b"1 2\r", b"1\t"])
def test_a_small_archive_of_too_much_is_refused_before_it_is_split(saved, unit):
    path = saved(gzip.compress(unit * (2**22 // len(unit)), 1) * 120)
    tracemalloc.start()
    with pytest.raises(InputError, match="beyond the limit") as refusal:
        formats.read("maxcut", path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert str(path) in str(refusal.value) and peak < 200 << 20


def test_a_table_has_fewer_rows_than_a_file_may_have_lines(parse, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 2)
    with pytest.raises(InputError, match="limit of 2 rows"):
        parse("maxcut", "a b 1\nb c 2\nc d 3\n")
