"""Parameters, environments, working folders, exit codes, metrics and kept files."""

import json
import re

import pytest

from doubling import InputError
from harness import load, plot
from harness.programs import output
from harness.programs.output import LOG_KEPT, Transcript
from tests.programs.conftest import on_square, program, script, use

slow = pytest.mark.slow
FILES = "files: [{type: maxcut, path: square.txt}]\n"


@pytest.fixture
def entry(bench, read):
    return lambda text: read(f"{FILES}solvers:\n  - {text}\n")


def test_parameters_are_axes_and_an_untyped_entry_has_the_programs_name(entry):
    text = "{command: './solver -k {Kicks} {mode}', parameters: {Kicks: 1..2, mode: [On, 2^4]}}"
    methods = entry(text).methods["maxcut"]
    assert [m.program.words[2:] for m in methods] == [
        (kicks, mode) for kicks in "12" for mode in ("On", "16")
    ]
    assert methods[0].label == "solver (Kicks=1, mode=On)" and methods[0].solver == "naive"
    assert methods[3].parameters.items() >= {"Kicks": 2, "mode": 16}.items()
    assert entry("{type: naive, command: ./solver}").methods["maxcut"][0].label == "naive (solver)"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{command: MODE=fast ./solver}", r"no shell .* env: \{MODE: fast\}"),
        ("{command: $PWD/solver}", r"no shell .* \$PWD is not expanded"),
        ("{command: ./solver, envs: {MODE: fast}}", "unknown key 'envs'; did you mean 'env'"),
        ("{command: ./solver, threads: {a: 1}}", "unknown key 'a'"),
        ("{command: ./solver, parameters: {k: 1}}", r"nothing uses `k`"),
        ("{command: './solver {kick}', parameters: {kicks: 1}}", r"write \{kicks\}"),
        ("{command: './solver {seed}', parameters: {seed: 1}}", "already has a meaning"),
        ("{command: ./solver, exit_codes: {300: ok}}", "0 to 255"),
        ("{command: ./solver, exit_codes: {3: fine}}", "unknown status 'fine'"),
        ("{command: ./solver, metrics: {n: '('}}", "invalid regular expression"),
        ("{command: ./solver, metrics: {n: '[0-9]+'}}", "brackets around the number"),
        ("{command: ./solver, workdir: new}", "unknown workdir"),
        ("{type: naive, env: {A: b}}", "`env` belongs to a program"),
    ],
)
def test_a_mistake_is_named(entry, text, words):
    with pytest.raises(InputError, match=rf"sweep\.yaml:3: .*{words}"):
        entry(text)


@pytest.mark.parametrize(
    ("path", "words"), [("easy", 'is a folder.*"easy/\\*"'), ("'{easy,hard}/*.txt'", "braces")]
)
def test_a_path_that_is_no_glob_is_named(bench, read, path, words):
    with pytest.raises(InputError, match=words):
        read(f"files: [{{type: maxcut, path: {path}}}]\nsolvers: naive")


def test_shell_syntax_gets_a_remark_unless_it_is_quoted(entry):
    assert "no shell" in entry("command: ./solver <{instance} 2>/dev/null").notes[0]
    assert "$HOME is not expanded" in entry("command: ./solver $HOME/x").notes[0]
    assert entry("command: sh -c './solver < {instance} $HOME'").notes == []


PATTERNS = [("n", r"n: (\S+)"), ("t", r"t=(\S+)")]


def heard(folder, chunks):
    """What a program's run is told while it prints, and what is found in its output afterwards."""
    told = {}
    transcript = Transcript(output.Spool(folder / "spool", PATTERNS), folder / "log", told.update)
    for pipe, data in chunks:
        transcript.hear(pipe, data)
    transcript.save()
    del told["output"]
    return told, output.in_file(folder / "spool", PATTERNS)


@pytest.mark.parametrize("size", [1, 7, 1000])
def test_a_metric_is_the_last_match_that_is_a_number(tmp_path, size):
    text = b"n: 1\rt=2 t=0.5 t=soon\nn: 23\nn: nan\nn: many\nt=1e999999999\nn: 4"
    chunks = [(1, text[start : start + size]) for start in range(0, len(text), size)]
    assert heard(tmp_path, chunks) == ({}, {"detail.n": 23, "detail.t": 0.5})
    assert heard(tmp_path, [*chunks, (1, b"")])[1]["detail.n"] == 4
    assert heard(tmp_path, [(1, b"n: 5")]) == ({}, {})


def test_output_beyond_the_room_for_it_is_matched_as_it_comes(tmp_path, monkeypatch):
    monkeypatch.setattr(output, "MOST_SPOOLED", 5)
    chunks = [(1, b"n: 1\nt=2\n"), (1, b"n: 3\n"), (1, b"n: none\n")]
    assert heard(tmp_path, chunks) == ({"detail.n": 3}, {"detail.n": 1, "detail.t": 2})


def test_metrics_and_the_log_outlast_a_flood_on_another_pipe(tmp_path):
    chunks = [(1, b"n: 1\nn: 2"), (2, b"t=0.5\n"), (1, b"3\n"), (2, b".\n" * LOG_KEPT)]
    found = heard(tmp_path, [*chunks, (2, b"t=soon\nend")])
    assert found == ({}, {"detail.n": 23, "detail.t": 0.5})
    log = (tmp_path / "log").read_bytes()
    assert log.startswith(b"n: 1") and log.endswith(b"end") and b"left out" in log
    assert LOG_KEPT < len(log) < LOG_KEPT + 100


@slow
def test_env_metrics_and_kept_files(bench):
    script(bench.folder, "tuned", 'echo "nodes: $(($1 * FACTOR))" >&2; sleep $2; echo 1 3')
    tuned = {"command": "./tuned {k} 0", "parameters": {"k": [2, 3]}}
    common = {"env": {"FACTOR": 10}, "metrics": {"nodes": r"nodes: (\d+)"}}
    solvers = ["naive", tuned | common, {"command": "./tuned 5 99"} | common]
    on_square(bench, solvers, keep=["solutions", "logs"], limits={"time": 1}, rounds=2)
    bench.run()
    runs = bench.by("detail.nodes")
    assert {n: run["status"] for n, run in runs.items()} == {
        None: "ok",
        20: "ok",
        30: "ok",
        50: "timeout",
    }
    assert (runs[20]["solver.k"], runs[20]["solver.env"]) == (2, "FACTOR=10")
    assert (bench.out / runs[50]["log_file"]).read_text() == "nodes: 50\n"
    for run in runs[None], runs[30]:
        said = bench.doubling("check", "maxcut", "square.txt", bench.out / run["solution_file"])
        assert "value: 18" in said
    (curve,) = plot(load(bench.out), "k", "nodes").axes[0].lines[:1]
    assert curve.get_xdata().tolist() == [2, 3]
    bench.doubling("merge", "out", "--out", "both", "--no-report")
    assert json.loads((bench.folder / "both" / runs[30]["solution_file"]).read_text())["witness"]
    (bench.out / "logs/large.txt").write_bytes(bytes(2**20))
    on_square(bench, solvers[:1], keep="solutions", limits={"keep": "1 MiB"})
    assert "1 file could not be kept" in bench.run("--retry", "ok")
    assert not (bench.out / runs[None]["solution_file"]).exists()


@slow
def test_exit_codes_and_a_programs_own_time_out(bench):
    script(bench.folder, "ends", "echo 1 3; exit $1")
    script(bench.folder, "gives-up", "echo TIMEOUT")
    codes = {10: "ok", 20: "memout", 30: "timeout", 40: "refused"}
    ends = {"command": "./ends {code}", "parameters": {"code": [*codes, 50]}}
    others = [{"command": "./gives-up"}, {"command": "timeout 0.3 sleep 9", "label": "gnu"}]
    anytime = {"command": "./ends 30 x", "exit_codes": codes, "heuristic": True, "label": "late"}
    on_square(bench, [ends, *others, anytime])
    bench.run(code=1)
    on_square(bench, [ends | {"exit_codes": codes}, *others, anytime])
    assert "3 done, 5 to do" in bench.run(code=1)
    expected = {f"ends (code={code})": status for code, status in (codes | {50: "crashed"}).items()}
    expected |= {"gives-up": "timeout", "gnu": "timeout", "late": "ok"}
    assert bench.statuses("label") == expected


@slow
def test_a_fresh_folder_keeps_parallel_runs_apart(bench):
    use(bench, "shared-work-file")
    said = bench.start("--jobs", "2").stdout.read()
    assert re.search("share the config's folder, and work.tmp changed.*workdir: fresh", said)
    (bench.folder / "work.tmp").unlink()
    script(bench.folder, "inner", 'test -z "$(ls -A)" && test -f "${2#*=}" && "$3" "$1"')
    command = "sh inner {instance} --data=square.txt {config_folder}/work-file"
    files = [{"type": "maxcut", "path": ["square.txt", "square-crossed.txt"]}]
    on_square(bench, [program(command, workdir="fresh", label="fresh")], files=files)
    assert "share" not in bench.run("--jobs", "2")
    assert [run["value"] for run in bench.records() if run["label"] == "fresh"] == ["18"] * 2
    assert not (bench.folder / "work.tmp").exists()
