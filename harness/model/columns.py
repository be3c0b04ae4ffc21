"""The columns of a sweep's results, each declared once.

The pandas table, merging, the report, plots and the reference in docs/results.md all follow from
`COLUMNS`. To add a column, declare it here, and fill it where the record is made.
"""

from dataclasses import dataclass
from functools import cache, partial
from typing import Literal

from doubling.solvers.solution import PHASES
from harness.model.values import names_with


@dataclass(frozen=True)
class Column:
    """What the harness must know to store, merge and show one fact about a run.

    Attributes:
        belongs_to: what the fact is about. If a later round shows an answer to be wrong, the
            columns of the answer, its rounds and its count are dropped.
        name: one that ends in a dot stands for all the columns with that prefix.
        type: ``huge`` is an integer of any size, and ``any`` takes the type of its values.
        merge: how two records of one run are joined. They must have the ``same`` value; or the
            ``greatest`` counts; or that of the ``fastest`` round; or it is ``judged`` anew.
        scale: of a plot's axis.
        planned: it is known before the run, so a config can select runs by it.
        condition: for a condition of the measurement, its name where `compare` says it differs.
    """

    belongs_to: Literal["instance", "optimum", "method", "run", "answer", "round", "count"]
    name: str
    type: Literal["text", "flag", "integer", "huge", "real", "seconds", "samples", "any"]
    meaning: str
    merge: Literal["same", "greatest", "fastest", "judged"] | None = None
    scale: Literal["log", "linear"] = "log"
    planned: bool = False
    condition: str = ""


_instance, _optimum, _method = (partial(Column, of) for of in ("instance", "optimum", "method"))
_run, _answer, _round, _count = (partial(Column, of) for of in ("run", "answer", "round", "count"))

COLUMNS = [
    _run("run_id", "text", "a hash of parameters, seed and method, but not of label or limits"),
    _instance("instance_id", "text", "a hash of the file, or of generator, parameters and seed"),
    _run("sweep_id", "text", "the line of `sweeps.jsonl` that says how the run was started"),
    _instance("problem", "text", "the problem's name", planned=True),
    _instance("question", "text", "`optimum`, `count` or `exact`", planned=True),
    _instance("target", "text", "the value that the question `exact` looked for"),
    _instance("n", "integer", "the size, such as the number of vertices", planned=True),
    _instance("seed", "integer", "the seed for both generator and solver", planned=True),
    _instance("weights", "text", "the weight family, or `file`", planned=True),
    _instance("file", "text", "the instance file's name", planned=True),
    _instance("problem.", "any", "each parameter of the problem and its shape, defaults included"),
    _instance("weights.", "any", "each parameter of the weight family"),
    _method("solver", "text", "the solver, such as `gap`", planned=True),
    _method("algorithm", "text", "the algorithm that the solver ran", planned=True),
    _method("label", "text", "the method's name in tables and figures", planned=True),
    _method("solver.", "any", "each setting of the solver and the algorithm"),
    _run("status", "text", "how the run ended, such as `ok` or `timeout`"),
    _answer("value", "text", "the value found, or `sha256:...` for a list or a matrix", "same"),
    _answer("polynomial", "text", "a hash of the number of solutions at each value", "same"),
    _answer("solutions", "huge", "the number of solutions that were counted"),
    _answer("optimal_solutions", "huge", "how many of them have the best value"),
    _instance("sense", "text", "`min` or `max`"),
    _optimum("optimum", "text", "the optimal value, if the config's `optima` lists it"),
    _optimum("best_known", "text", "the best value in `optima`, if it is not proved optimal"),
    _optimum("lower_bound", "text", "the bounds on the optimum, from `optima`"),
    _optimum("upper_bound", "text", "the bounds on the optimum, from `optima`"),
    _method("heuristic", "flag", "whether the method may miss the optimum", "same"),
    _answer("excess", "real", "a heuristic's relative gap to the best value", "judged", "linear"),
    _method("guarantee", "real", "the ε of a method that promises a value within 1 + ε"),
    _answer("best_is_optimal", "flag", "whether that best value is proved optimal", "judged"),
    _round("seconds", "seconds", "the wall time of a solve, in the fastest round"),
    _round("cpu_seconds", "seconds", "the least CPU time of a solve, or that until it was stopped"),
    _round("stopped_seconds", "seconds", "the wall time after which a limit stopped the run"),
    _round("waited_seconds", "seconds", "the part of the wall time without a free core", "fastest"),
    _method("startup_seconds", "seconds", "the time that it takes to start an outside program"),
    _round("peak_bytes", "integer", "the most memory that the solve used"),
    _round("repeats", "integer", "the number of timed solves in all rounds"),
    _round("rounds", "integer", "the number of rounds that timed the run", scale="linear"),
    _round("samples", "samples", "the wall time in each round, in order"),
    _round("cpu_samples", "samples", "the CPU time in each round, in order"),
    _round("warm", "flag", "whether the times are those of a warm process", "same"),
    _round("spread", "real", "the slowest sample divided by the fastest", scale="linear"),
    _round("settled", "flag", "whether the two fastest samples are within 10% of each other"),
    _count("instructions", "integer", "the machine instructions of one solve"),
    _count("count_limit", "seconds", "the time limit for counting the instructions"),
    _count("count_message", "text", "why the instructions could not be counted"),
    *(_round(f"{p}_seconds", "seconds", "the time of each phase", "fastest") for p in PHASES),
    _run("time_limit", "seconds", "the limit in seconds", "greatest", condition="time limit"),
    _run(
        "cpu_limit", "seconds", "the limit on CPU time, if any", "greatest", condition="CPU limit"
    ),
    _run("memory_limit", "integer", "the limit in bytes", "greatest", condition="memory limit"),
    _run("setup_limit", "seconds", "the limit on an untimed step, if that ended the run"),
    _run("range_limit", "huge", "the limit on the encoded range, if that caused a refusal"),
    _instance("item_count", "integer", "the number of edges or entries"),
    _instance("distinct_weights", "integer", "the size of A, the set of the instance's weights"),
    _instance("doubling", "real", "the doubling constant: the size of A + A divided by that of A"),
    _instance("max_weight_bits", "integer", "the number of bits of the largest weight"),
    _instance("terms", "integer", "the most weights that one solution adds up (the paper's λ)"),
    _run("gap_dimension", "integer", "the dimension of the GAP that `gap` or `shrink` used"),
    _run("gap_volume", "huge", "the number of points in that GAP"),
    _run("gap_volume_bits", "real", "the base-2 logarithm of `gap_volume`", scale="linear"),
    _run("encoded_range", "huge", "the number of possible exponents, even if the run was stopped"),
    _run("encoded_range_bits", "real", "the base-2 logarithm of `encoded_range`", scale="linear"),
    _answer("trivial", "real", "the share of the answer that takes no search", scale="linear"),
    _run("error_bound", "real", "the chance that a better solution was missed", scale="linear"),
    _answer("verified", "any", "whether the value was checked against a witness"),
    _run("detail.", "any", "figures that only some algorithms report, and a program's `metrics`"),
    _method(
        "theory.",
        "any",
        "the declared `cost`, the value of each parameter that it names, `size_axis` and "
        "`weight_exponent`",
    ),
    _instance("instance_digest", "text", "a hash of the instance's data", "same"),
    _method("code", "text", "a hash of the source code that the run used", "same"),
    _method("plugin", "text", "a hash of the plug-in or program behind the method"),
    _run("host", "text", "the name of the computer", condition="machine"),
    _run("cpu", "text", "that computer's processor", condition="processor"),
    _run("machine", "text", "the computer, in a folder merged from several", "same"),
    _instance("reading", "text", "how the file was read"),
    _instance(
        "reading_notes", "text", "what was dropped or assumed in reading it, one note a line"
    ),
    _run("message", "text", "why the run has this status, or a remark on the answer"),
    _run("output", "text", "the end of what a program printed, if it failed"),
    _method("outputs", "text", "the files named in a program's command that the program wrote"),
    _run("solution_file", "text", "the path of the kept solution, within the results folder"),
    _run("log_file", "text", "the path of the kept output of a program"),
]


@cache
def column_names(**facts: object) -> tuple[str, ...]:
    """The columns that are declared with these facts. A tuple allows any of its values.

    >>> column_names(belongs_to=("run", "count"), type="seconds")
    ('count_limit', 'time_limit', 'cpu_limit', 'setup_limit')
    """
    return names_with(COLUMNS, facts)
