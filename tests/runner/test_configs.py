"""What a config means, and what is said of one that is wrong."""

import codecs
import re

import pytest

from doubling import InputError
from harness.config.reader import read_config
from harness.model import units
from harness.sweep.plan import make_plan, shuffled
from harness.sweep.pruning import Pruner

BASE = """\
problems:
  - {type: tsp, n: [5, 6]}
weights:
  - {type: gap, bits: [8, 64]}
solvers: [naive, gap]
"""


def changed(old, new):
    assert old in BASE
    return BASE.replace(old, new)


def column(runs, name):
    return list(dict.fromkeys(run.columns.get(name) for run in runs))


def test_a_sweep_is_the_product_of_its_axes(plan):
    runs = plan(BASE + "seeds: 3")
    keys = ["n", "weights.bits", "seed", "solver"]
    assert [tuple(run.columns[key] for key in keys) for run in runs] == [
        (n, bits, seed, solver)
        for n in (5, 6)
        for bits in (8, 64)
        for seed in range(3)
        for solver in ("naive", "gap")
    ]
    assert len({run.run_id for run in runs}) == 24
    assert len(column(runs, "algorithm")) == 2
    assert len({run.instance.instance_id for run in runs}) == 12


@pytest.mark.parametrize(
    "text, line, words",
    [
        (BASE + "seed: 3", 6, "did you mean 'seeds'?"),
        (BASE + "limits:\n  time: 1s\n  memroy: 1G", 8, "did you mean 'memory'?"),
        (changed("bits", "bitz"), 4, "did you mean 'bits'?"),
        (changed("type: gap", "typ: gap"), 4, "did you mean 'type'?"),
        (changed("type: gap", "type: sidom"), 4, "did you mean 'sidon'?"),
        (changed("tsp", "tps"), 2, "did you mean 'tsp'?"),
        (changed("naive", "niave"), 5, "did you mean 'naive'?"),
        (changed("naive", "held-karp"), 5, "is an algorithm, not a solver"),
        (changed("naive", "{type: naive, algorithm: heldkarp}"), 5, "did you mean 'held-karp'?"),
        (changed("naive", "{type: gap, finder: latice}"), 5, "did you mean 'lattice'?"),
        (changed("naive", "{type: naive, finder: bohr}"), 5, "a setting of gap, shrink only"),
        (changed("naive", "{type: gap, algorithm: held-karp}"), 5, "held-karp is combinatorial"),
        (changed("naive", "{type: naive, threads: 0}"), 5, "threads must be from 1"),
        (changed("naive", "{type: naive, label: gap}"), 5, "the label 'gap' is also used"),
        (BASE + "solvers: [gap]", 6, "'solvers' is repeated; it is also on line 5"),
        (BASE + "Solvers: [gap]", 6, "'solvers' is repeated; it is also on line 5"),
        (changed("n: [5, 6]", "n: 5, n: 6"), 2, "'n' is repeated"),
        (changed("n: [5, 6]", "n:5"), 2, "put a space after the colon"),
        (changed(", n: [5, 6]", ""), 2, "tsp needs `n`"),
        (changed("[5, 6]", "five"), 2, "n: should be a valid integer"),
        (changed("[5, 6]", "[]"), 2, "the list is empty"),
        (changed("[5, 6]", "9..5"), 2, "the range is empty"),
        (changed("[5, 6]", "{from: 5, to: 9, step: 0}"), 2, "never gets to its end"),
        (changed("[5, 6]", "{from: 5, to: 9, times: 1}"), 2, "never gets to its end"),
        (changed("  - {type: tsp", "\t- {type: tsp"), 2, "use spaces only"),
        (changed("[naive, gap]\n", "[naive, gap"), 5, "not valid YAML"),
        (changed("solvers: [naive, gap]", ""), 1, "no `solvers`"),
        (changed("weights:\n  - {type: gap, bits: [8, 64]}\n", ""), 2, "needs `weights`"),
        (BASE + "seeds: 0", 6, "the count must be from 1"),
        (BASE + "limits: {time: 0}", 6, "must be more than 0"),
        (BASE + "limits: {time: -1s}", 6, "not a time"),
        (BASE + "limits: {time: 10 secnds}", 6, "did you mean 'seconds'?"),
        (BASE + "limits: {memory: 2}", 6, "write it like 2 GiB"),
        (BASE + "exclude: [{bitz: 8}]", 6, "did you mean 'bits'?"),
        (BASE + "exclude: [{problem: tsp}]", 6, "leave no run"),
        (BASE + "prune: size", 6, "unknown key 'size'"),
        (BASE + "plugins: [absent.py]", 6, "there is no plug-in file"),
        (BASE + "files: [{type: tsp, path: '*.tsp'}]", 6, "no file matches"),
        (BASE + "files: [{type: tsp, path: $NOT_SET_HERE/a}]", 6, "NOT_SET_HERE is not set"),
        (BASE + "name: !!python/name:os.getcwd", 6, "have no meaning in a config"),
        (BASE + "---\nseeds: 2", 7, "one YAML document"),
        ("- naive", 1, "expected `key: value` pairs"),
    ],
    ids=lambda value: "" if "\n" in str(value) else None,
)
def test_an_error_names_its_line_and_cause(plan, tmp_path, text, line, words):
    with pytest.raises(InputError, match=re.escape(words)) as caught:
        plan(text)
    assert (caught.value.path, caught.value.line) == (tmp_path / "sweep.yaml", line)


def test_the_command_gives_one_message_and_writes_nothing(lab):
    (lab.folder / "sweep.yaml").write_text(BASE + "seed: 3")
    (message,) = lab.run(code=2).splitlines()
    assert message.startswith("doubling: sweep.yaml:6: unknown key 'seed'")
    assert not lab.out.exists()


@pytest.mark.parametrize(
    "written, value",
    [
        ("1e6", 10**6),
        ("1e30", 10**30),
        ("2^64", 2**64),
        ("2**64", 2**64),
        ("2^61 - 1", 2**61 - 1),
        ("3 * 10^40 + 7", 3 * 10**40 + 7),
        ("-2^70", -(2**70)),
        ("1_000", 1000),
        ("010", 10),
        ("9007199254740993", 2**53 + 1),
    ],
)
def test_numbers_are_exact(read, written, value):
    (cell,) = read(changed("bits: [8, 64]", f"offset: {written}")).weights
    assert cell.given["offset"] == value and type(cell.given["offset"]) is int


def test_units(read):
    times = {"90": 90, "500ms": 0.5, "10m": 600, "1h 30m": 5400, "01:30:00": 5400, "2 Days": 172800}
    assert {text: units.seconds(text) for text in times} == times
    sizes = {"2 GiB": 2**31, "2GB": 2 * 10**9, "4G": 2**32, "1.5 gib": 3 << 29, "2^30": 2**30}
    assert {text: units.size(text) for text in sizes} == sizes
    limits = read(BASE + "limits: {time: 10m, memory: 2 GiB, setup: 1:00:00}").limits
    assert (limits.time, limits.memory, limits.setup) == (600, 2**31, 3600)


@pytest.mark.parametrize(
    "written, values",
    [
        ("5..8", [5, 6, 7, 8]),
        ("[4, 6..7, 2^4]", [4, 6, 7, 16]),
        ("{from: 4, to: 11, step: 3}", [4, 7, 10]),
        ("{from: 4, to: 2^5, times: 2}", [4, 8, 16, 32]),
        ("[5, 5, 4..6]", [5, 4, 6]),
    ],
)
def test_ranges(plan, written, values):
    runs = plan(changed("[5, 6]", written))
    assert column(runs, "n") == values and len(runs) == 4 * len(values)


def test_a_decimal_step_does_not_drift(plan):
    runs = plan(changed("n: [5, 6]", "n: 5, graph: gnp, p: {from: 0.1, to: 0.3, step: 0.1}"))
    assert column(runs, "problem.p") == [0.1, 0.2, 0.3]


def test_seeds_are_counted_or_named(read):
    seeds = {"2": [0, 1], "[2]": [2], "3..4": [3, 4], "[7, 7, 1]": [7, 1]}
    assert {text: read(f"{BASE}seeds: {text}").keys.seeds for text in seeds} == seeds


def test_exclusions(read):
    rules = "exclude:\n- {solver: gap, bits: {from: 9}}\n- {n: [6], weights.bits: 8}\n- {n: 99}"
    made = make_plan(read(BASE + rules))
    kept = [(r.columns["n"], r.columns["weights.bits"], r.method.solver) for r in made.runs]
    assert kept == [(5, 8, "naive"), (5, 8, "gap"), (5, 64, "naive"), (6, 64, "naive")]
    assert made.excluded == 4
    (remark,) = made.notes
    assert remark.endswith("sweep.yaml:9: this exclusion matches no run")


def test_an_algorithm_and_its_options_go_where_they_apply(plan):
    solvers = "[naive, {type: gap, algorithm: williams, product: strassen, bounds: [tight, paper]}]"
    runs = plan(changed("[naive, gap]", solvers).replace("tsp", "[tsp, maxcut]"))
    assert {(run.method.problem, run.method.label) for run in runs} == {
        ("tsp", "naive"),
        ("maxcut", "naive"),
        ("maxcut", "gap (williams, product=strassen)"),
        ("maxcut", "gap (williams, bounds=paper, product=strassen)"),
    }


def test_spelling_and_order_do_not_change_the_runs_or_their_shuffle(plan):
    other = """
    solvers: [{type: gap, finder: lattice, label: mine}, {type: naive, algorithm: held-karp}]
    weights: [&first {bits: 2^6, type: gap, dimension: 2}, {<<: *first, bits: 8}]
    problems: {type: tsp, graph: complete, n: [6, 5]}
    """

    def order(text, seed):
        return [run.run_id for group in shuffled(plan(text), seed) for run in group]

    assert order(other, 0) == order(BASE, 0) != order(BASE, 1)
    assert sorted(order(BASE, 0)) == sorted(order(BASE, 1))


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.encode("cp1252") + "# 重み、都市".encode("cp932"),
        lambda text: text.rstrip().encode(),
        lambda text: text.replace("\n", "  # a remark\n\n").encode(),
        lambda text: text.replace("\n", "\t\n").replace(": ", ":\t").encode(),
        lambda text: text.replace("  ", "\t").encode(),
        lambda text: text.replace(": ", " : ").encode(),
        lambda text: text.replace("  ", "\xa0\xa0").encode(),
        lambda text: text.replace("problems", "Problems").replace("tsp, n", "TSP, N").encode(),
    ],
)
def test_a_config_is_read_however_it_was_saved(plan, tmp_path, save):
    (tmp_path / "saved.yaml").write_bytes(save("name: Björklund\n" + BASE))
    config = read_config(tmp_path / "saved.yaml")
    assert config.name == "Björklund"
    assert [r.run_id for r in make_plan(config).runs] == [r.run_id for r in plan(BASE)]


def alias_bomb():
    levels = [f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 9)}]" for i in range(1, 15)]
    return "\n".join(["a0: &a0 [x]", *levels])


@pytest.mark.parametrize(
    "text, words",
    [
        (alias_bomb(), "with its aliases, the config has over 200,000 values"),
        ("seeds: &loop [*loop]", "nested in themselves"),
        ("seeds: " + "[" * 5000, "nested more than 20 deep"),
        ("#" * 1_000_001, "at most 1,000,000 characters"),
        (changed("[5, 6]", "1..1e12"), "at most 100,000 values"),
        (changed("[5, 6]", "9^999999999"), "beyond the limit"),
        (changed("[5, 6]", "5..1004") + "seeds: 1000", "at least 4,000,000 runs"),
        (changed("[8, 64]", "1..9999, bound: 1..9999, noise: 1..9999"), "the limit is 1,000,000"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_too_large_is_refused_before_it_is_expanded(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_a_dry_run_counts_and_writes_nothing(lab):
    path = lab.folder / "sweep.yaml"
    path.write_text(BASE + "seeds: 5\nlimits: {time: 10s}\nexclude: {solver: gap, n: 6}")
    before = sorted(lab.folder.iterdir())
    said = " ".join(lab.run("--dry-run", "--jobs", "2").split())
    assert "30 runs, 0 done, 30 to do" in said and "tsp naive 20 tsp gap 10" in said
    assert "20 instances; 10 runs excluded" in said and "that is 150 s" in said
    assert sorted(lab.folder.iterdir()) == before


@pytest.mark.parametrize(
    "axes, expected",
    [
        ("false", set()),
        ("true", {(7, 16)}),
        ("bits", {(6, 64)}),
        ("[n, bits]", {(7, 16), (6, 64), (7, 64)}),
    ],
)
def test_a_time_out_prunes_only_larger_runs_of_its_solver_and_seed(read, axes, expected):
    wider = changed("[5, 6]", "5..7").replace("[8, 64]", "[8, 16, 64]")
    config = read(f"{wider}seeds: 2\nprune: {axes}")
    keys = ["n", "weights.bits", "solver", "seed"]
    runs = {tuple(run.columns[key] for key in keys): run for run in make_plan(config).runs}
    pruner = Pruner(config.prune)
    pruner.observe(runs.pop((6, 16, "gap", 1)), "timeout")
    pruner.observe(runs.pop((5, 8, "naive", 0)), "crashed")
    pruned = {key for key, run in runs.items() if pruner.reason(run)}
    assert pruned == {(n, bits, "gap", 1) for n, bits in expected}


def test_an_entry_that_differs_only_in_its_label_is_not_dropped_in_silence(read):
    start = "problems: {type: tsp, n: 5}\nweights: unit\nsolvers:\n- naive\n"
    (note,) = read(start + "- {type: naive, label: mine}").notes
    assert note.endswith("sweep.yaml:5: left out: it is the same solver as on line 4")
    assert not read(start + "- naive").notes
