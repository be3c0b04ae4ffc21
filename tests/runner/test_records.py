"""The stored form of results: its version, its numbers and its provenance."""

import json
import platform
import shutil
import subprocess
from importlib.metadata import version

import pandas as pd
import pytest

import doubling
from doubling import InputError
from doubling.exact import format_number, parse_number
from harness import load, store
from harness.model.records import publishable, without_folders
from harness.model.statuses import statuses_with
from harness.plugins.digests import source_digest
from harness.store import provenance
from tests.runner.conftest import DATA, Lab, naive

GOLDEN = DATA / "format1"
HUGE = 10**9999


def test_format_1_loads_whole():
    lines = [json.loads(line) for line in (GOLDEN / "runs.jsonl").read_text().splitlines()]
    latest = {line["run_id"]: line for line in lines}
    frame = load(GOLDEN).set_index("run_id", drop=False)
    assert len(frame) == len(latest) < len(lines) and set(frame["status"]) == set(
        statuses_with(stored=True)
    )
    for run_id, record in latest.items():
        cells = {key: cell for key, cell in frame.loc[run_id].items() if not pd.isna(cell)}
        integers = record.keys() & {"gap_volume", "encoded_range", "weights.offset"}
        stored = {key: value for key, value in record.items() if key not in ("format", "score")}
        assert cells.pop("question") == "optimum"
        for key in integers - {"weights.offset"}:
            assert 2 ** cells.pop(f"{key}_bits") == pytest.approx(int(record[key]))
        assert cells == stored | {key: int(record[key]) for key in integers}
    assert set(frame["sweep_id"]) == {sweep["sweep_id"] for sweep in store.read_sweeps(GOLDEN)}


def test_runs_keep_the_ids_that_format_1_gave_them(plan, tmp_path):
    for name in ("path.txt", "triangle.txt"):
        (tmp_path / name).touch()
    sweep = store.read_sweeps(GOLDEN)[-1]
    stored = [r for r in store.read_runs(GOLDEN).values() if r["sweep_id"] == sweep["sweep_id"]]
    assert {run.run_id for run in plan(sweep["config"])} == {r["run_id"] for r in stored}


@pytest.mark.parametrize(
    "line, words",
    [
        ('{"format": 2, "run_id": "a", "status": "ok"}', "has format 2"),
        ('{"format": 1, "run_id": "a", "sta', "damaged"),
        ('{"format": 1, "status": "ok"}', "damaged"),
        ("[]", "damaged"),
    ],
)
def test_a_line_that_cannot_be_read_is_named(tmp_path, line, words):
    lines = (GOLDEN / "runs.jsonl").read_text().splitlines()
    (tmp_path / "runs.jsonl").write_text("\n".join([lines[0], line, *lines[1:]]))
    with pytest.raises(InputError, match=f"runs.jsonl:2: .*{words}"):
        load(tmp_path)


def test_a_saved_copy_is_read_whole_or_not_at_all(tmp_path):
    path, text = tmp_path / "runs.jsonl", (GOLDEN / "runs.jsonl").read_text()
    path.write_bytes(text.replace("\n", "\r\n\r\n").encode("utf-8-sig"))
    assert load(tmp_path).equals(load(GOLDEN))
    for data in (text.replace("\n", "\r").encode(), text.encode("utf-16")):
        path.write_bytes(data)
        with pytest.raises(InputError, match="1: this is not one record a line in UTF-8"):
            load(tmp_path)


@pytest.mark.parametrize("cut, lost", [(1, 0), (2, 1), (300, 1)])
def test_only_a_torn_last_line_is_dropped(tmp_path, cut, lost):
    lines = (GOLDEN / "runs.jsonl").read_bytes().splitlines(keepends=True)
    (tmp_path / "runs.jsonl").write_bytes(b"".join(lines)[:-cut])
    assert len(load(tmp_path)) == len(load(GOLDEN)) - lost
    with store.Journal(tmp_path / "runs.jsonl") as journal:
        journal.mend()
    assert (tmp_path / "runs.jsonl").read_bytes() == b"".join(lines[: len(lines) - lost])


@pytest.mark.parametrize(
    "text, expected",
    [
        ('File "/home/a b/lib/x.py", line 3', 'File "x.py", line 3'),
        ("/data/x.tsp:3: bad", "x.tsp:3: bad"),
        ("path=/a/b/c,/d/e (in /f/g) at:/h/i `/j/k`", "path=c,e (in g) at:i `k`"),
        ("<module from file:///a/b.py>", "<module from b.py>"),
        ("1/3, a/b/c, $HERE/**/d/*.tsp, ${X}/a/b, ../a/b, tcp://host:1/a/b", None),
    ],
)
def test_folders_are_cut_from_absolute_paths_only(text, expected):
    assert without_folders(text) == (expected or text)
    assert publishable({"a": [text, 1]}) == {"a": [expected or text, 1]}


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    """Weights of 10,000 digits, from a file and from a generator."""
    lab = Lab(tmp_path_factory.mktemp("records"))
    edges = {"a b": 1, "b c": 2, "c d": 3, "d a": 4, "a c": 9, "b d": 9}
    text = "".join(f"{ends} {format_number(HUGE * w + 7)}\n" for ends, w in edges.items())
    (lab.folder / "huge.txt").write_text(text)
    lab.configure(
        ["embedding", "gap", *naive("brute")],
        weights={"type": "gap", "size": 1, "offset": "10^9999"},
        files={"type": "tsp", "path": "huge.txt"},
    )
    lab.run()
    return lab


def test_a_run_says_whether_its_instance_is_trivial(lab):
    """The four lightest edges of one square are a tour; in the other, three are a triangle."""
    for name, weights in (("easy", "123499"), ("hard", "125637")):
        lines = map(" ".join, zip("abcdab", "bcdacd", weights, strict=True))
        (lab.folder / f"{name}.txt").write_text("\n".join(lines))
    lab.configure(["naive"], files={"type": "tsp", "path": "*.txt"})
    lab.run()
    runs = load(lab.out).query("weights == 'file'")
    assert dict(zip(runs["value"], runs["trivial"], strict=True)) == {"10": 1, "14": 0}


def test_ten_thousand_digits_survive(sweep):
    runs = load(sweep.out).set_index(["weights", "solver"])
    for solver in ("naive", "gap"):
        assert parse_number(runs.loc[("file", solver), "value"]) == 10 * HUGE + 28
        assert 0 <= parse_number(runs.loc[("gap", solver), "value"]) - 5 * HUGE < 2**70
        assert runs.loc[("gap", solver), "weights.offset"] == HUGE
    with pytest.raises(doubling.Refused) as caught:
        doubling.solve(doubling.read("tsp", sweep.folder / "huge.txt"), "embedding")
    assert runs.loc[("file", "embedding"), "encoded_range"] == caught.value.encoded_range > HUGE
    assert format_number(caught.value.encoded_range) in runs.to_csv()
    assert "1000000" in str(runs["weights.offset"])


def test_each_run_leads_to_its_config_code_and_machine(sweep):
    (origin,) = store.read_sweeps(sweep.out)
    plugin = source_digest((sweep.folder / "misbehaving.py").read_bytes())
    assert origin["config"] == (sweep.folder / "sweep.yaml").read_text()
    assert origin["plugins"] == {"misbehaving.py": plugin}
    assert origin["versions"]["numba"] == version("numba")
    assert origin["python"] == platform.python_version()
    assert origin["cpu"] and {"commit", "dirty"} <= origin.keys()
    for record in sweep.records():
        assert record["sweep_id"] == origin["sweep_id"]
        assert (record["host"], record["cpu"]) == (platform.node(), origin["cpu"])
        assert record.get("plugin") == (plugin if record["algorithm"] == "brute" else None)


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_the_commit_and_whether_the_code_differs_from_it(tmp_path, monkeypatch):
    def git(*words):
        who = ["-c", "user.name=a", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"]
        return subprocess.check_output(["git", *who, *words], cwd=tmp_path, text=True).strip()

    def revision():
        described = provenance.new_sweep()
        return described["commit"], described["dirty"]

    monkeypatch.setattr(provenance, "package_folder", lambda name: tmp_path / name)
    files = [tmp_path / "doubling" / "old.py", tmp_path / "results" / "runs.jsonl"]
    for path in files:
        path.parent.mkdir()
        path.touch()
    git("init", "-q")
    git("add", ".")
    git("commit", "-qm", "Start")
    commit = git("rev-parse", "HEAD")
    files[1].write_text("results are not code")
    assert revision() == (commit, False)
    files[0].write_text("edited = True")
    assert revision() == (commit, True)
    files[0].write_text("")
    (tmp_path / "doubling" / "new.py").touch()
    assert revision() == (commit, True)
