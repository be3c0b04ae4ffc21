"""A damaged file ends in a message or in an instance, never in a traceback."""

import json
import random
import re
import tracemalloc
from pathlib import Path

import networkx as nx
import pytest

from doubling import InputError, formats
from doubling.problems import PROBLEMS
from tests.formats.samples import SAMPLES

DEBRIS = [
    *'.,;"#:{}[]<>²٣-0abep',
    *["-1", "1e999", "1e9999999", "1/0", "nan", "inf", "null", "true"],
    *["EOF", "END", "SECTION", "DIMENSION", "VALUE", "terminals:", "# directed", "[[]]", '""'],
    *["", " ", "\t", "\n", "\n\n", "\x00", "\x0c", "\x85", "9" * 30, "9" * 5000, "0.5", '" "'],
]


MISREADS = Path(__file__).parent / "misreads"
OTHERS = {
    "konect": "% asym posweighted\n% 2 3 3\n1 2 5\n2 3 4\n",
    "or-library": "3 2\n1 2 5\n2 3 4\n2\n1 3\n",
    "array": "%%MatrixMarket matrix array real symmetric\n2 2\n0\n5\n0\n",
    "triangle": "a b c\nb 12\nc 30 7\nd 9 41 15\n",
    "globe": "city,lat,lon\nBern,46.9,7.4\nOslo,59.9,10.7\n",
    "gexf": "\n".join(nx.generate_gexf(nx.path_graph(3))),
    "pajek": "\n".join(nx.generate_pajek(nx.path_graph(3))),
    "node-link": json.dumps(nx.node_link_data(nx.path_graph(3))),
    "adjacency": json.dumps(nx.adjacency_data(nx.path_graph(3))),
    "objects": '{"a": {"a": 0, "b": 5}, "b": {"a": 5, "b": 0}}',
    "split": '{"columns": [1, 2], "index": [1, 2], "data": [[0, 5], [5, 0]]}',
    "records": '[{"u": 1, "v": 2, "weight": 3}, {"u": 2, "v": 3, "weight": 4}]',
}


def damaged(text, rng):
    pieces = re.split(rng.choice([r"(\n)", r"(\s+)", r"(\W)"]), text)
    for _ in range(rng.randint(1, 3)):
        i, j = rng.randrange(len(pieces)), rng.randrange(len(pieces))
        match rng.randrange(5):
            case 0:
                pieces[i], pieces[j] = pieces[j], pieces[i]
            case 1:
                pieces[i] += pieces[j]
            case 2:
                pieces = pieces[: i + 1] if rng.random() < 0.7 else pieces[i:]
            case _:
                pieces[i] = rng.choice(DEBRIS)
    return "".join(pieces)


def originals():
    yield from ((name, text, problem.name) for name, (text, problem) in SAMPLES.items())
    for sample in "stp", "dimacs", "matrices":
        problem = SAMPLES[sample][1]
        yield f"json-{sample}", formats.dumps(problem), problem.name
        if sample != "matrices":
            yield f"graphml-{sample}", formats.FORMATS["graphml"].render(problem), problem.name
    yield "csv", ",a,b,c\na,0,1,2\nb,1,0,\nc,2,,0\n", "apsp"
    for path in sorted(MISREADS.iterdir()):
        if path.suffix in (".csv", ".json", ".gml", ".net", ".mtx", ".graph", ".edgelist"):
            yield path.name, path.read_text(), "apsp"
    yield from ((name, text, "tsp") for name, text in OTHERS.items())
    for name in "n-and-target.txt", "weights-and-target.json":
        yield name, (MISREADS / "lists" / name).read_text(), "subset-sum"
    yield "labelled", "a: 1 2\nb: 3 inf\n", "subset-conv"


@pytest.mark.parametrize(("name", "text", "problem"), list(originals()), ids=lambda x: x[:14])
def test_damaged_instances(saved, name, text, problem, rounds=100):
    rng, refused = random.Random(name), 0
    for _ in range(rounds):
        path = saved(damaged(text, rng))
        for asked in problem, None, rng.choice(list(PROBLEMS)):
            try:
                formats.read_any(path, asked)
            except InputError as error:
                assert str(error).startswith(str(path))
                refused += 1
    assert refused


@pytest.mark.parametrize(
    ("sample", "text"),
    [
        ("matrix", "TYPE: TOUR\nDIMENSION: 4\nTOUR_SECTION\n1\n2\n3\n4\n-1\nEOF\n"),
        ("matrix", "4 4\n0 1 10\n1 2 2\n2 3 61\n3 0 35\n"),
        ("matrix-named", '{"status": "ok", "value": "9", "witness": ["Köln", "Bern", 3, [4]]}'),
        ("stp", "VALUE 10\n1 2\n2 4\n"),
        ("stp", '{"value": "10", "witness": [[1, 2], [2, 4]]}'),
        ("rudy", "0 1 1 0\n"),
        ("edges", "- 1 1 1\n2 - 2 2\n3 3 - 3\n4 4 4 -\n"),
        ("sequences", '{"value": ["5", "6", null], "witness": [0, 0, null]}'),
        ("matrices", "0 1\n1 0\n"),
        ("matrices", '{"value": [["6"], []], "witness": [[0, 1], [1, 0]]}'),
    ],
)
def test_damaged_solutions(saved, sample, text, rounds=150):
    rng, outcomes = random.Random(text), set()
    for _ in range(rounds):
        path = saved(damaged(text, rng))
        try:
            outcomes.add(str(formats.check(SAMPLES[sample][1], path))[:5])
        except InputError as error:
            assert str(error).startswith(str(path))
    assert outcomes and outcomes <= {"feasi", "wrong"}


@pytest.mark.parametrize(
    "sample", ["tsplib-explicit", "tsplib-coordinates", "stp", "dimacs", "rudy"]
)
def test_truncation_is_an_error_with_a_line(parse, sample):
    text, problem = SAMPLES[sample]
    text = text.removesuffix("EOF\n")
    # A cut inside the last number cannot be seen, nor one before the format can be told.
    for end in re.finditer(r"\s+(?=\S)", text):
        if "\n" in text[: end.end()]:
            with pytest.raises(InputError) as caught:
                parse(problem.name, text[: end.start()])
            assert caught.value.line, text[: end.start()]


@pytest.mark.parametrize(
    "text",
    [
        "DIMENSION: {}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n",
        "SECTION Graph\nNodes {}\nEdges 0\nEND\n",
        "p edge {} 1\ne 1 2\n",
        "p edge 2 {}\ne 1 2\n",
        "{} 1\n1 2 1\n",
        "{}\n0 1\n1 0\n",
    ],
)
def test_huge_headers_are_refused_without_allocating(parse, text):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r":\d: 1,000,000,000,000 \w+ are beyond the limit"):
            parse("maxcut", text.format(10**12))
        assert tracemalloc.get_traced_memory()[1] < 8 * 2**20
    finally:
        tracemalloc.stop()
