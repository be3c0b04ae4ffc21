"""Findings on synthetic sweeps whose truth is known."""

import math
import random
from itertools import chain, product

import pytest

from harness.model.measures import SECONDS
from harness.report.findings import Findings
from harness.report.findings.claims import Claim, Contest
from harness.report.findings.finding import Scope, Values
from harness.report.findings.largest import Share, Tie
from harness.report.findings.leads import AlwaysBehind, Overtaking
from harness.report.findings.single import GrowthInSize, GrowthInWeight, Stretch
from harness.report.findings.unsolved import Refusal, Solved
from harness.report.runs import Runs
from harness.report.tables import make_tables
from harness.store.samples import sample_columns
from tests.report.sweeps import frame, run


def answer(records, **keywords):
    found = Findings(Runs(frame(records), **keywords)).answer
    assert len(found) <= 5
    return found


def every(kind, records):
    """The findings of one kind, wherever the report has them."""
    found = Findings(Runs(frame(records)))
    everything = dict.fromkeys(chain(found.answer, *found.of_problem.values()))
    return [each for each in everything if isinstance(each, kind)]


def leaders(records):
    return {contest.claim.leader for contest in every(Contest, records)} - {""}


def outcome(contest):
    (ending,) = contest.endings
    return ending.outcome


def lead(contest):
    """Who leads, at which size, over whom, and by what factor."""
    ahead = outcome(contest)
    return contest.claim.leader, *contest.sizes, *ahead.rivals, round(*ahead.factor.ratios, 1)


def tied(contest):
    return [share.label for share in outcome(contest).shares]


def sentences(records):
    return [found.full_text(SECONDS) for found in answer(records)]


def noisy(rng, label, time, rounds=5, limit=10.0, **fields):
    """Noise only slows: a little at all times, and up to twofold in spells."""
    slow = [rng.uniform(1.3, 2) if rng.random() < 0.3 else 1 for _ in range(rounds)]
    samples = [time * factor * (1 + rng.expovariate(20)) for factor in slow]
    if samples[0] > limit:
        return run(label, None, time_limit=limit, **fields)
    return run(label, **sample_columns(samples), time_limit=limit, **fields)


@pytest.mark.parametrize(("rounds", "seeds"), [(1, 1), (2, 1), (5, 1), (1, 3), (5, 3), (5, 12)])
def test_equal_solvers_under_noise_have_no_leader(rounds, seeds):
    rng = random.Random(f"{rounds} {seeds}")
    records = [
        noisy(rng, label, 2.0**n / 30, rounds, n=n, seed=seed, **{"weights.bits": bits})
        for label, n, bits, seed in product("ab", range(4, 10), range(10), range(seeds))
    ]
    assert answer(records)[0].claim == Claim("")
    assert "lead" not in set(Runs(frame(records)).standings["verdict"])


def test_a_difference_beyond_the_noise_is_found():
    rng = random.Random(0)
    records = [
        noisy(rng, label, time, n=n, seed=seed)
        for (label, time), n, seed in product([("a", 0.1), ("b", 0.15)], (8, 9), range(3))
    ]
    assert lead(answer(records)[0]) in [("a", 9, "b", 1.4), ("a", 9, "b", 1.5)]


def test_a_ratio_within_the_noise_is_a_tie_however_many_instances_show_it():
    def verdicts(noise):
        records = [
            run(label, **sample_columns([time, time * noise]), seed=seed)
            for (label, time), seed in product([("a", 1), ("b", 1.5)], range(200))
        ]
        (table,) = [t for t in make_tables(Runs(frame(records))) if t.name == "speedups"]
        return leaders(records), "tie" in table.rows[0]

    assert verdicts(1.4) == ({"a"}, False)
    assert verdicts(1.6) == (set(), True)


def test_a_crossover_is_not_pooled_away():
    rng = random.Random(0)
    laws = {"naive": lambda n: 1e-9 * 3**n, "gap": lambda n: 1e-9 * 1.5**14 * 2**n}
    records = [
        noisy(rng, label, laws[label](n), n=n, seed=seed)
        for label, n, seed in product(laws, range(8, 21, 2), range(3))
    ]
    first, second, *_ = answer(records)
    assert (first.claim.leader, first.since, first.sizes) == ("gap", 16, (20,))
    assert 10.5 < lead(first)[-1] < 12.5
    assert (second.new, second.old, second.between) == ("gap", "naive", (12, 16))
    assert second.text(SECONDS) == "gap overtakes naive between n = 12 and 16."


def test_a_win_is_against_the_best_other_solver():
    times = {"naive": 5.0, "gap": 0.01, "scan": 0.0101}
    records = [run(label, time, seed=seed) for label, time in times.items() for seed in range(3)]
    assert not leaders(records)
    assert tied(answer(records)[0]) == ["gap", "scan"]


def test_the_baseline_gets_its_own_comparisons():
    records = [run(label, time) for label, time in {"naive": 5.0, "gap": 0.5, "x": 0.05}.items()]
    overall, of_x, of_gap = answer(records, baseline="naive")[:3]
    assert lead(overall) == ("x", 8, "gap", 10)
    assert lead(*of_x.contests) == ("x", 8, "naive", 100)
    assert lead(*of_gap.contests) == ("gap", 8, "naive", 10)


def test_disjoint_exclusions_leave_each_group_its_own_leader():
    groups = {"complete": {"naive": 1.0, "gap": 0.1}, "bipartite": {"naive": 0.1, "x": 1.0}}
    first, second, *_ = answer(
        run(label, time, n=n, **{"problem.graph": graph})
        for graph, times in groups.items()
        for (label, time), n in product(times.items(), (8, 9))
    )
    assert first.claim == Claim("naive", absent=("gap",))
    assert first.scope.conditions == (Values("problem.graph", ("bipartite",)),)
    assert lead(second) == ("gap", 9, "naive", 10)
    assert second.scope.conditions == (Values("problem.graph", ("complete",)),)


def test_a_solver_that_is_left_out_from_some_size_on_loses_no_lead():
    records = [run(label, time, n=n) for label, time in (("a", 1), ("b", 9)) for n in (8, 9)]
    assert not every(Overtaking, [*records, run("c", 0.1, n=8)])


def test_who_alone_solves_the_largest_instances_leads_however_slow_on_small_ones():
    records = [run("cpsat", 0.5, n=n, seed=seed) for n, seed in product((8, 9, 40), range(3))]
    records += [
        run("naive", None if n > 9 else 1e-3, n=n, seed=seed)
        for n, seed in product((8, 9, 40), range(3))
    ]
    assert sentences(records)[0] == (
        "tsp: At n = 40, cpsat solved all 3 instances in at most 500 ms each, "
        "while naive hit the time limit of 10 s."
    )


def test_heavy_censoring():
    def contest(ours, theirs):
        return duel({8: {"a": ours, "b": theirs}})

    assert "a" not in leaders(contest([0.01, 0.01, None, None, None], [1.0] * 5))
    assert not leaders(contest([0.1, None, None], [None] * 3))
    just_in_time = answer(contest([9.5] * 3, [None] * 3))[0]
    assert outcome(just_in_time) == Tie((Share("a", 3, 3), Share("b", 0, 3)))
    assert just_in_time.text(SECONDS).endswith("but a came too near the time limit.")
    far_ahead = answer(contest([0.1] * 3, [1.0, None, None]))[0]
    assert lead(far_ahead) == ("a", 8, "b", 46.4)
    assert outcome(far_ahead).factor.is_bound


def test_many_instances_need_not_all_agree():
    def contest(losses):
        ours = [1.0 if seed < losses else 0.1 for seed in range(20)]
        return duel({8: {"a": ours, "b": [0.1 / time for time in ours]}})

    assert lead(answer(contest(4))[0]) == ("a", 8, "b", 4)
    assert not leaders(contest(7))


def test_a_win_on_trivial_instances_is_marked_however_long_the_answer():
    for problems in (["tsp"], "abcdefgh"):
        records = [
            run(label, time, problem=p, trivial=0.99)
            for p in problems
            for label, time in (("gap", 0.1), ("x", 1.0))
        ]
        assert "trivial instances" in sentences(records)[0]


def test_machines_are_not_set_against_each_other():
    records = [run("a", 1.0, machine="old", run_id="1"), run("a", 0.1, machine="new", run_id="2")]
    assert not every(Contest, records)


def test_files_are_counted():
    times = {"1": (0.1, 1.0), "2": (0.1, None), "3": (1.0, 1.1), "4": (None, None), "5": (2.0, 0.1)}
    text, _ = sentences(
        run(label, pair[at], file=name, weights="file", n=10 * int(name))
        for name, pair in times.items()
        for at, label in enumerate("ab")
    )
    assert text == (
        "tsp: a is the fastest on 2 of 5 files (n = 10 to 20). It is 10 times faster than the next "
        "best solver on 1 of them, and the only one to solve 1 more. b is the fastest on 1 of 5 "
        "files (n = 50). It is 20 times faster than the next best solver. The best solvers are "
        "tied on 1 of 5 files. All solvers failed on 1 of 5 files."
    )


@pytest.mark.parametrize(
    ("law", "caveat"),
    [
        (lambda n: n**3, ""),
        (lambda n: n**1.36, "below the theory"),
        (lambda n: n**3 * (3 if n in (64, 256) else 1), "off by"),
    ],
)
def test_a_fit_with_a_caveat_is_no_finding(law, caveat):
    shape = {"problem": "apsp", "algorithm": "floyd-warshall"}
    records = [run(seconds=1e-9 * law(2**k), n=2**k, **shape) for k in range(5, 10)]
    (table,) = [t for t in make_tables(Runs(frame(records))) if t.name == "growth-in-size"]
    assert caveat in table.data["caveat"][0]
    assert bool(every(GrowthInSize, records)) == (not caveat) == (not table.data["caveat"][0])


def test_no_extrapolation_is_a_finding_and_none_leaves_the_instances_that_exist():
    def steiner(n):
        laws = {"naive": lambda t: 1e-9 * 3**t, "gap": lambda t: 1e-9 * 1.5**28 * 2**t}
        shape = {"problem": "steiner", "algorithm": "own", "n": n}
        return [
            run(label, laws[label](t), **shape, **{"problem.terminals": t})
            for label in laws
            for t in range(8, 16)
        ]

    for n, rows in (20, 0), (40, 1):
        (table,) = [t for t in make_tables(Runs(frame(steiner(n)))) if t.name == "crossovers"]
        assert len(table.rows) == rows
        assert all(math.isfinite(high) for high in table.data.get("high", []))
        assert not every(Overtaking, steiner(n))


def duel(times, **fields):
    """``times`` has, for each n, each label's time on each seed."""
    return [
        run(label, time, n=n, seed=seed, **fields)
        for n, labels in times.items()
        for label, seeds in labels.items()
        for seed, time in enumerate(seeds)
    ]


def test_a_lead_says_which_strong_solver_was_left_out():
    records = duel({8: {"a": [0.01], "b": [0.1], "c": [1]}, 9: {"b": [0.1], "c": [1]}})
    assert sentences(records)[0] == (
        "tsp: At n = 9, b is 10 times faster than c. That rests on only 1 instance. "
        "This comparison leaves out a, which did not run there."
    )


def test_only_those_are_called_close_who_are_close_at_each_setting_named():
    records = duel({8: {"a": [1], "b": [1], "c": [1]}}, **{"weights.size": 4})
    records += duel({8: {"a": [1], "b": [1], "c": [9]}}, **{"weights.size": 8})
    endings = answer(records)[0].endings
    close = {end.scope.conditions[0].values: len(end.outcome.shares) for end in endings}
    assert close == {("4",): 3, ("8",): 2}


def test_who_alone_solves_some_of_the_largest_is_not_always_behind():
    small = {"a": [0.1] * 4, "b": [1] * 4}
    assert every(AlwaysBehind, duel({8: small, 9: small})) == [
        AlwaysBehind("", ("b",), ("tsp",), 2, 0)
    ]
    large = {"a": [None] * 4, "b": [1, None, None, None]}
    assert not every(AlwaysBehind, duel({8: small, 9: small, 10: large}))


def test_a_lead_by_solving_more_has_no_factor():
    records = [run("a", 8, seed=seed) for seed in range(20)]
    records += [run("b", 1e-3, seed=seed) for seed in range(4)]
    records += [run("b", None, seed=seed, status="refused") for seed in range(4, 20)]
    ahead = outcome(answer(records)[0])
    assert (ahead.leader, ahead.rival_solved, ahead.factor) == (Share("a", 20, 20), 4, None)


def test_a_tie_on_one_instance_or_at_the_limit_hides_no_lead():
    records = duel({8: {"a": [0.01] * 4 + [1], "b": [1] * 5}})
    assert lead(answer(records)[0]) == ("a", 8, "b", 39.8)
    records = duel({8: {"a": [0.01], "b": [1]}, 9: {"a": [9], "b": [None]}})
    assert lead(answer(records)[0]) == ("a", 8, "b", 100)
    records = duel({8: {"a": [0.01], "b": [1]}, 9: {"a": [1], "b": [1]}})
    assert lead(answer(records)[1]) == ("a", 8, "b", 100)


def test_a_lead_ends_where_only_the_other_solver_finishes():
    records = duel({8: {"a": [0.01], "b": [1]}, 9: {"a": [None], "b": [9]}})
    first = answer(records)[0]
    assert (first.sizes, tied(first)) == ((9,), ["b", "a"])


def test_a_lead_that_changes_twice_says_so():
    ahead, behind = {"a": [0.1], "b": [1]}, {"a": [1], "b": [0.1]}
    assert not every(Overtaking, duel({7: ahead, 8: behind, 9: ahead}))[0].is_first
    assert every(Overtaking, duel({7: behind, 8: behind, 9: ahead}))[0].is_first


def test_settings_where_a_solver_did_not_run_do_not_count_against_it():
    everyone, some = {"a": [0.01], "b": [0.1], "c": [1]}, {"b": [0.1], "c": [1]}
    records = [
        record
        for problem, (bits, times) in product("pqrs", {4: everyone, 8: some}.items())
        for record in duel({8: times}, problem=problem, **{"weights.bits": bits})
    ]
    first, second = answer(records)[:2]
    assert (first.claim, second.claim) == (Claim("a"), Claim("b", absent=("a",)))
    assert {(own.count, own.total) for _, own in first.supports + second.supports} == {(1, 1)}


def test_a_flat_tail_hides_no_rise():
    times = {8: 0.001, 16: 0.03, 32: 1, 64: 1.1, 128: 1.2}
    records = [run(seconds=time, **{"weights.bits": bits}) for bits, time in times.items()]
    (trend,) = every(GrowthInWeight, records)[0].trends
    assert (trend.rise, trend.flat) == (Stretch(1000, 8, 32), Stretch(1.2, 32, 128))
    assert trend.text(SECONDS) == (
        "naive gets 1,000 times slower from 8 to 32 bits, and stays within a factor of 1.2 from 32 "
        "to 128 bits."
    )


@pytest.mark.parametrize(("last", "grows"), [([10, 10, 10], True), ([10, 10, 0.5], False)])
def test_a_cost_rises_with_the_weights_only_if_the_seeds_agree(last, grows):
    records = [
        record
        for bits, times in {8: [1, 1, 1], 16: [3, 3, 3], 32: last}.items()
        for record in duel({8: {"a": times}}, time_limit=100, **{"weights.bits": bits})
    ]
    assert bool(every(GrowthInWeight, records)) == grows


@pytest.mark.parametrize(("noise", "grows"), [(1.01, True), (10, False)])
def test_a_fit_is_a_finding_only_if_its_rise_exceeds_the_noise(noise, grows):
    shape = {"problem": "apsp", "algorithm": "floyd-warshall"}
    times = {n: 1e-9 * n**3 for n in range(100, 201, 25)}
    records = [
        run(**sample_columns([time, time * noise]), n=n, **shape) for n, time in times.items()
    ]
    (table,) = [t for t in make_tables(Runs(frame(records))) if t.name == "growth-in-size"]
    assert table.data["caveat"].tolist() == [""]
    assert bool(every(GrowthInSize, records)) == grows


def test_the_leader_on_the_files_of_many_problems_is_named():
    records = [r for p in "abcdefg" for r in duel({8: {"x": [0.1], "y": [9]}}, problem=p, file="f")]
    assert sentences(records)[0].startswith(
        "On the instance files, x is the fastest solver for a (by a factor of 90), b"
    )


def test_a_lead_is_said_to_start_only_where_it_holds_in_every_series_named():
    def since(small, **fields):
        wins = {"a": [0.1], "b": [1]}
        records = duel({7: wins, 8: wins, 9: wins}, weights="sidon")
        records += duel({7: small}, **fields) + duel({8: wins, 9: wins})
        found = answer(records)[0]
        assert found.scope == Scope(every=("weights",))
        return found.since

    assert since({"a": [0.1], "b": [1]}) == 7
    assert since({"a": [1], "b": [1]}) == 8
    assert since({"a": [0.1]}) == 8
    assert since({"a": [0.1], "b": [1]}, trivial=1.0) == 8


def test_a_series_that_nobody_solves_is_not_claimed():
    records = duel({8: {"a": [0.1], "b": [1]}}) + duel(
        {8: {"a": [None], "b": [None]}}, weights="bh"
    )
    (ending,) = answer(records)[0].endings
    assert ending.scope.conditions == (Values("weights", ("gap",)),)


def test_settings_that_no_values_describe_are_counted():
    records = [
        record
        for bits, size in product((1, 2), repeat=2)
        for record in duel(
            {8: {"a": [0.1 if bits == size else 1], "b": [1]}},
            **{"weights.bits": bits, "weights.size": size},
        )
    ]
    (won,) = [each for each in every(Contest, records) if each.claim.leader == "a"]
    assert won.endings[0].scope == Scope(count=2, total=4)


def test_wrong_answers_come_first_then_each_question_then_what_is_unsolved():
    refusal = {"status": "refused", "message": "it is too wide", "range_limit": "1024"}
    records = duel({8: {"naive": [0.01] * 3, "gap": [1] * 3}})
    counting = {"problem": "spanning-tree", "question": "count"}
    times = {9: (0.01, 0.01), 11: (0.5, 0.02), 13: (None, 0.03)}
    records += duel(
        {n: {"naive": [a] * 3, "gap": [b] * 3} for n, (a, b) in times.items()}, **counting
    )
    records += duel({n: {"embedding": [None] * 3} for n in times}, **counting, **refusal)
    assert sentences([*records, run("x", None, status="wrong")])[:4] == [
        "x gave a wrong answer on 1 instance of tsp. Such runs count as unsolved.",
        "spanning-tree (count): gap is the fastest solver from n = 11 to 13. At n = 13, gap solved "
        "all 3 instances in at most 30 ms each, while naive hit the time limit of 10 s; "
        "embedding refused them.",
        "tsp: At n = 8, naive is the fastest solver, by a factor of 100 over gap.",
        "spanning-tree (count): naive did not solve 3 of 9 instances, all with n = 13: it hit the "
        "time limit of 10 s. embedding solved none of the 9 instances: it refused them because the "
        "encoded range was too large. gap solved all 9 instances.",
    ]


def test_a_lead_on_all_weights_is_one_plain_sentence():
    records = [
        record
        for weights, (b, c) in {"gap": (0.97, 9), "sidon": (9, 4.9)}.items()
        for record in duel(
            {10: {"a": [0.01] * 3, "b": [b] * 3, "c": [c] * 3}},
            problem="steiner",
            algorithm="dreyfus-wagner",
            weights=weights,
            **{"problem.terminals": 4},
        )
    ]
    assert sentences(records) == [
        "steiner: With 4 terminals, on all weights, a is the fastest solver, by a factor of 97 to "
        "490.",
        "b and c were clearly behind the fastest solver at both settings of steiner.",
    ]


def test_solvers_that_fail_alike_share_a_sentence():
    records = duel({8: {"a": [1], "b": [1], "c": [1]}, 9: {"a": [1], "b": [None], "c": [None]}})
    (found,) = every(Solved, records)
    assert found.text(SECONDS) == (
        "b and c did not solve 1 of 2 instances, with n = 9: each hit the time limit of 10 s. "
        "a solved both instances."
    )


def test_an_unusual_refusal_is_quoted_beside_the_other_causes():
    records = [run(seconds=None, n=9), run(n=8)]
    records += [run(seconds=None, n=10, status="refused", message="it has a loop. Remove it")]
    assert sentences(records) == [
        "tsp: naive did not solve 2 of 3 instances, all with n ≥ 9: it hit the time limit of 10 s "
        "on 1 and refused 1, with the message “it has a loop”."
    ]


def test_a_refusal_is_for_the_range_by_its_column_and_not_by_its_words():
    def refusal(**fields):
        (found,) = answer([run(seconds=None, status="refused", **fields)])
        return found.fates[0][0].refusal

    assert refusal(message="too wide", range_limit="1024") == Refusal(for_range=True)
    assert refusal(message="it has no encoded range") == Refusal(quote="it has no encoded range")
