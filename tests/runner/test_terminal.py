"""What a sweep and a solve say: the closing table, the findings, the noise and the compiling."""

import json
import os
import pty
import re
from contextlib import suppress

import pytest

from harness import cli
from harness.cli.terminal.conclusion import findings, noise_lines, solver_table
from harness.execution.isolation.last_words import quoted
from harness.execution.worker.compiling import COMPILING
from harness.model.records import clipped
from harness.store.samples import sample_columns
from tests.runner.conftest import naive

BASE = "weights: [{type: gap, bits: 4}]\nseeds: 3\n"
TOURS = BASE + "problems: [{type: tsp, n: 5}]\nsolvers: [naive, embedding, gap]\n"


def table(runs, outcome):
    """``outcome`` gives a run's seconds, or its status if it is unsolved."""
    records = []
    for run in runs:
        given = outcome(run)
        said = {"status": given} if isinstance(given, str) else {"status": "ok", "seconds": given}
        records.append((run, run.columns | said | {"time_limit": 10}))
    return [" ".join(line.split()) for line in solver_table(records)]


def by_seed(**outcomes):
    return lambda run: outcomes[run.method.label][run.columns["seed"]]


def test_unsolved_runs_never_make_a_solver_look_fast(plan):
    outcome = by_seed(
        naive=[1e-3, "timeout", "memout"], embedding=[1, 2, "refused"], gap=[3, 4, 5.5]
    )
    assert table(plan(TOURS), outcome)[:4] == [
        "problem solver solved median time not solved",
        "tsp gap 3 of 3 4 s",
        "tsp embedding 2 of 3 2 s 1 refused",
        "tsp naive 1 of 3 – 1 timeout, 1 memout",
    ]


def test_medians_are_over_the_instances_that_all_solvers_were_given(plan):
    outcome = by_seed(naive=[1, 8, 9], embedding=[3, 4, 5], gap=[2, 0, 0])
    lines = table(plan(TOURS + "exclude: [{solver: gap, seed: [1, 2]}]"), outcome)
    assert lines[1:4] == ["tsp naive 3 of 3 1 s", "tsp gap 1 of 1 2 s", "tsp embedding 3 of 3 3 s"]
    assert "over the 1 instance that all" in lines[4]
    apart = plan(TOURS + "exclude: [{solver: gap, seed: [1, 2]}, {solver: naive, seed: 0}]")
    assert all(line.endswith("–") for line in table(apart, outcome)[1:4])


def test_problems_and_questions_are_not_pooled(plan):
    problems = "problems: [{type: tsp, n: 5, question: [optimum, count]}, {type: maxcut, n: 5}]\n"
    seconds = {"tsp": 1, "tsp (count)": 2, "maxcut": 3}
    lines = table(plan(BASE + problems + "solvers: [gap]"), lambda run: seconds[run.method.task])
    assert lines[1:] == [f"{task} gap 3 of 3 {time} s" for task, time in seconds.items()]


def test_a_large_table_keeps_the_best_solvers_of_each_problem(plan):
    problems = "problems: [{type: tsp, n: 5}, {type: maxcut, n: 5}]\n"
    solvers = "solvers: [{type: naive, error: {from: 0.01, to: 0.3, step: 0.01}}]"
    runs = plan(BASE + problems + solvers)
    _, *rows, note = table(runs, lambda run: 2 - float(run.columns["solver.error"]))
    assert len(rows) == 20 and "40 further rows" in note
    assert [(row.split()[0], row[-5:]) for row in rows[::10]] == [
        ("tsp", "1.7 s"),
        ("maxcut", "1.7 s"),
    ]


@pytest.mark.parametrize(
    ("lead", "jitter", "is_doubtful"), [(1.5, 1.01, False), (1.5, 2, True), (100, 2, False)]
)
@pytest.mark.slow
def test_noise_gets_a_second_line_only_if_a_finding_hangs_on_it(lab, lead, jitter, is_doubtful):
    lab.configure(["naive", "gap"], seeds=2)
    lab.run()
    records = lab.records()
    for record in records:
        least = lead if record["label"] == "gap" else 1
        record |= sample_columns([least, least * jitter]) | {"rounds": 2}
    (lab.out / "runs.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records))
    first, *more = noise_lines(records, findings(lab.out)[1])
    assert f"in {4 if jitter < 1.1 else 0} of 4 runs" in first
    assert ["--settle" in line for line in more] == [True] * is_doubtful


@pytest.mark.slow
def test_a_sweep_ends_with_its_table_its_findings_and_its_report(lab):
    lab.configure(["naive", "embedding"], report={"figures": ["cactus"]})
    plain = lab.run()
    assert re.search(r"^tsp +naive +1 of 1 +[\d.,]+ [µm]?s$", plain, re.MULTILINE)
    assert "Findings" not in plain
    assert lab.by("label")["embedding"]["message"] in plain
    _, found, end = lab.run("--report").split("\n\n")[1:]
    page = " ".join(re.sub("<[^>]*>", "", (lab.out / "report.html").read_text()).split())
    heading, *sentences = found.splitlines()
    assert heading == "Findings:" and sentences and all(each[3:] in page for each in sentences)
    assert end.startswith("Noise: ") and end.splitlines()[-1] == "Report: out/report.html"


@pytest.mark.slow
def test_a_narrow_terminal_breaks_lines_between_words_and_loses_none(lab):
    lab.configure(["naive", "embedding"])
    lab.environment |= {"COLUMNS": "30", "TERM": "xterm"}
    ours, theirs = pty.openpty()
    sweep, shown = lab.start(stdout=theirs), b""
    os.close(theirs)
    with suppress(OSError), os.fdopen(ours, "rb", buffering=0) as terminal:
        while data := terminal.read(4096):
            shown += data
    text, message = shown.decode(), lab.by("label")["embedding"]["message"]
    assert sweep.wait() == 0 and "…" not in text
    assert message in " ".join(text.split()) and message not in text


@pytest.mark.parametrize("command", ["", *cli.COMMANDS])
def test_help_loses_no_word_in_a_narrow_terminal(command, capsys):
    def letters(width):
        words = [*command.split(), "--help"]
        with pytest.raises(SystemExit):
            cli.build_app(words)(words, "doubling", terminal_width=width)
        return "".join(capsys.readouterr().out.split())

    assert letters(30) == letters(500) and "…" not in letters(30) and "│" not in letters(30)


@pytest.mark.parametrize("shorten", [quoted, clipped])
def test_only_a_flood_is_shortened_and_between_words(shorten):
    sentence, flood = "the solver gives up because " * 20, "flooded " * 1000
    assert shorten(sentence) == sentence
    kept, left = re.fullmatch(r"(.* flooded) \[and (.+) more characters]", shorten(flood)).groups()
    assert len(kept) + int(left.replace(",", "")) == len(flood)
    assert shorten(shorten(flood)) == shorten(flood)


@pytest.mark.slow
def test_compiling_is_announced_once_and_only_if_it_happens(lab):
    (lab.folder / "edges").write_text("a b 1\nb c 2\na c 3\n")
    lab.environment["NUMBA_CACHE_DIR"] = str(lab.folder / "for solve")
    assert [lab.doubling("solve", "tsp", "edges").count(COMPILING) for _ in "12"] == [1, 0]
    lab.environment["NUMBA_CACHE_DIR"] = str(lab.folder / "for the library")
    script = "import doubling; doubling.solve(doubling.read('tsp', 'edges'))"
    assert COMPILING not in lab.finish(lab.spawn("-c", script))
    lab.configure(naive("held-karp"), seeds=2)
    assert lab.run("--jobs", "2").count(COMPILING) == 1
    assert COMPILING not in lab.run("--retry", "ok")
