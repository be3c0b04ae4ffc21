"""The columns of a sweep's results, each declared once.

The pandas table, merging, the report, plots and the reference in docs/results.md all follow from
`COLUMNS`. To add a column, declare it here, and fill it where the record is made.
"""

from dataclasses import dataclass
from functools import cache, partial
from typing import Literal

from doubling.solvers.solution import PHASES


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
    _run("run_id", "text", "a digest of the parameters, seed and method, not of labels or limits"),
    _instance("instance_id", "text", "a digest of the file, or of parameters, seed and generator"),
    _run("sweep_id", "text", "the line of `sweeps.jsonl` that describes the run's sweep"),
    _instance("problem", "text", "the problem's name", planned=True),
    _instance("question", "text", "`optimum`, `count` or `exact`", planned=True),
    _instance("target", "text", "the value that the question `exact` looked for"),
    _instance("n", "integer", "the size of the instance", planned=True),
    _instance("seed", "integer", "the seed of the generator and the solver", planned=True),
    _instance("weights", "text", "the weight family, or `file`", planned=True),
    _instance("file", "text", "the instance file's name", planned=True),
    _instance("problem.", "any", "each parameter of the problem and its shape, defaults included"),
    _instance("weights.", "any", "each parameter of the weight family"),
    _method("solver", "text", "how the weights were treated", planned=True),
    _method("algorithm", "text", "how the problem was solved", planned=True),
    _method("label", "text", "the method's name in tables and figures", planned=True),
    _method("solver.", "any", "each setting of the solver and the algorithm"),
    _run("status", "text", "how the run ended"),
    _answer("value", "text", "in the user's units; `sha256:...` for a list or a matrix", "same"),
    _answer("polynomial", "text", "a digest of the counts at all values", "same"),
    _answer("solutions", "huge", "the number of solutions that were counted"),
    _answer("optimal_solutions", "huge", "how many of them have the best value"),
    _instance("sense", "text", "`min` or `max`"),
    _optimum("optimum", "text", "the optimal value, from the config's `optima`"),
    _optimum("best_known", "text", "the best value listed there, if it is not proved optimal"),
    _optimum("lower_bound", "text", "a value listed there that the optimum is at least"),
    _optimum("upper_bound", "text", "a value listed there that the optimum is at most"),
    _method("heuristic", "flag", "whether the method may return less than the optimum", "same"),
    _answer("excess", "real", "a heuristic's relative distance from the best", "judged", "linear"),
    _method("guarantee", "real", "the ε of a method that promises a value within 1 + ε"),
    _answer("best_is_optimal", "flag", "whether that best value is proved optimal", "judged"),
    _round("seconds", "seconds", "the least of the samples"),
    _round("cpu_seconds", "seconds", "the processor time of that sample", "fastest"),
    _method("startup_seconds", "seconds", "what it takes to start an outside program"),
    _round("peak_bytes", "integer", "the most memory that the solve held"),
    _round("repeats", "integer", "the number of timed solves in all rounds"),
    _round("rounds", "integer", "the number of passes that timed the run", scale="linear"),
    _round("samples", "samples", "the seconds of each round, in order"),
    _round("spread", "real", "the slowest sample over the fastest", scale="linear"),
    _round("settled", "flag", "whether a second sample came close to the fastest"),
    _count("instructions", "integer", "the machine instructions of one solve"),
    _count("count_limit", "seconds", "the time that counting them was allowed"),
    _count("count_message", "text", "why there is no count"),
    *(_round(f"{p}_seconds", "seconds", f"the part spent in `{p}`", "fastest") for p in PHASES),
    _run("time_limit", "seconds", "the time allowed", "greatest", condition="time limit"),
    _run("memory_limit", "integer", "the bytes allowed", "greatest", condition="memory limit"),
    _instance("item_count", "integer", "the number of edges or entries"),
    _instance("distinct_weights", "integer", "the size of the set A of the instance's weights"),
    _instance("doubling", "real", "the size of A + A over that of A"),
    _instance("max_weight_bits", "integer", "the bits of the largest weight"),
    _instance("terms", "integer", "the most weights in one solution's sum"),
    _run("gap_dimension", "integer", "of the progression that `gap` or `shrink` used"),
    _run("gap_volume", "huge", "the number of points in that progression"),
    _run("encoded_range", "huge", "the range of the exponents, also if the run was stopped"),
    _answer("trivial", "real", "the share of the answer that takes no search", scale="linear"),
    _run("error_bound", "real", "the chance that a better solution was missed", scale="linear"),
    _answer("verified", "any", "whether a witness bore out the value"),
    _run("detail.", "any", "what only some algorithms report, and a program's `metrics`"),
    _method("theory.", "any", "the declared `cost`, `size_axis` and `weight_exponent`"),
    _instance("instance_digest", "text", "answers are compared only where this agrees", "same"),
    _method("code", "text", "a digest of the code that the run uses", "same"),
    _method("plugin", "text", "a digest of the plug-in or program behind the method"),
    _run("host", "text", "the name of the computer", condition="machine"),
    _run("cpu", "text", "its processor", condition="processor"),
    _run("machine", "text", "the computer, in a folder that was merged from several", "same"),
    _instance("reading", "text", "how the file was read"),
    _instance("reading_notes", "text", "the reader's remarks on the file, one a line"),
    _run("message", "text", "why the run has its status"),
    _run("output", "text", "the end of what a program printed, if it failed"),
    _method("outputs", "text", "the files that a program's command names and that it wrote"),
    _run("solution_file", "text", "where in the folder its solution is kept"),
    _run("log_file", "text", "where in the folder a program's output is kept"),
]


@cache
def column_names(**facts: object) -> tuple[str, ...]:
    """The columns that are declared with these facts. A tuple allows any of its values.

    >>> column_names(belongs_to=("run", "count"), type="seconds")
    ('count_limit', 'time_limit')
    """
    allowed = {key: fact if isinstance(fact, tuple) else (fact,) for key, fact in facts.items()}
    return tuple(c.name for c in COLUMNS if all(getattr(c, k) in allowed[k] for k in allowed))
