"""A comparison means something only if both sides solve the same problem."""

import json

import pytest
from ortools.math_opt.python import mathopt

from benchmarks.cases import Reference, Suite, cases_in
from benchmarks.compact import Compact
from benchmarks.flow import compare_flows
from benchmarks.peers import Trace
from benchmarks.program import chosen
from scheduling.engine import Params, check_roster, generate, problem_to_json, score_roster, solve


@pytest.mark.parametrize(("kind", "weeks", "seed"), [("paper", 1, 0), ("short", 1, 1), ("life", 2, 2), ("life", 2, 3)])
def test_the_compact_model_has_the_engines_optimum(kind, weeks, seed):
    problem = generate(kind, employees=14, weeks=weeks, seed=seed)
    ours = solve(problem, params=Params(gap=0))

    compact = Compact(problem, ours.fine)
    duties = compact.duties(chosen(mathopt.solve(compact.program.model(), mathopt.SolverType.HIGHS)))

    score = score_roster(problem, duties)
    assert check_roster(problem, duties) == []
    assert (score.fine, score.dissatisfaction) == (ours.fine, ours.dissatisfaction)


def test_a_peers_rosters_are_read_from_its_log():
    trace = Trace(cap=1)
    trace.read_log(
        [
            " J       0       0         0   0.00%   -inf            14976              Large        0      0      0",
            "         0       0         0   0.00%   6624            14976             55.77%        0      0      4",
            " L       0       0         0   0.00%   6624            6700               1.13%      207      8     50",
            "#Bound   1.20s best:6700  next:[6624,6699] max_lp",
            "#2       2.51s best:6630  next:[6624,6629] max_lp",
        ]
    )

    assert [value for _, value in trace.rosters] == [14976, 6700, 6630]
    assert trace.first_within(6624) == trace.rosters[2][0]
    assert trace.first_within(6600) is None


def test_both_flow_solvers_find_the_same_cost():
    comparison = compare_flows(generate("life", employees=30, weeks=2), repeats=1)

    assert comparison.our_cost == comparison.their_cost != 0


def test_a_folder_replaces_draws_and_brings_its_references(tmp_path):
    folder, problem = tmp_path / "problems", generate(employees=7, weeks=1)
    folder.mkdir()
    (folder / "paper-007.json").write_text(json.dumps(problem_to_json(problem)))
    (tmp_path / "reference.json").write_text('{"paper-007": {"least_fine": 0, "lower_bound": 5, "best_known": null}}')

    suite = Suite(quick=False, seeds=range(2), peer_seconds=1, files=cases_in(folder))

    assert suite.names() == ["paper-336", "paper-007"]
    assert [case.seed for case in suite.named("paper-336")] == [0, 1]
    [case] = suite.named("paper-007")
    assert (case.load(), case.reference) == (problem, Reference(0, 5, None))


def test_a_file_that_is_no_problem_is_named(tmp_path):
    (tmp_path / "notes.json").write_text("[]")

    with pytest.raises(ValueError, match=r"notes\.json"):
        cases_in(tmp_path)
