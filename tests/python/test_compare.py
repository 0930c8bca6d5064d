import functools
import json
import os
import signal
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

import relight
from relight._identity import identity_of

QUICK = {"pure": True, "disable": ["feedback"], "gap": 0.01}


@pytest.fixture
def cases():
    return [relight.generate(buses=12, seed=seed, topology="whole") for seed in (1, 2, 3)]


class Nth(relight.BranchingRule):
    made = 0

    def __init__(self, place=0):
        self.place = place
        Nth.made += 1

    def choose(self, node):
        return node.candidates[self.place].split if node.candidates else None


def searches(comparison):
    return [(run.contestant, run.seed, run.total_nodes, run.total_work) for run in comparison.runs]


def test_a_set_stands_for_its_instances():
    names = [instance.name for instance in relight.instances("relight1:easy")]
    comparison = relight.compare(["relight1:easy", names[0]], {"usual": {}}, seeds=1, time_limit=0)
    assert [run.case for run in comparison.runs] == names


def test_means_and_intervals_agree_with_scipy(cases):
    contestants = {"usual": {}, "first": {"branching": Nth}}
    comparison = relight.compare(cases, contestants, seeds=2, **QUICK)
    figures = {
        "nodes": "total_nodes",
        "work": "total_work",
        "seconds": "total_seconds",
        "integral": "primal_dual_integral",
    }
    for measure, field in figures.items():
        mean = comparison.mean("first", measure)
        runs = np.reshape([getattr(run, field) for run in comparison.runs], (3, 2, 2))
        by_case = stats.gmean(runs + mean.shift, axis=2)

        def log_ratio(weights, by_case=by_case, shift=mean.shift):
            usual, first = stats.gmean(by_case, weights=weights[:, None] * np.ones(2)) - shift
            return np.log(first / usual)

        # The infinitesimal jackknife: how each case's weight moves the ratio.
        slopes = [(log_ratio(1 + step) - log_ratio(1 - step)) / 2e-5 for step in 1e-5 * np.eye(3)]
        values = log_ratio(np.ones(3)) + 3 * np.array(slopes)
        interval = np.exp(stats.ttest_1samp(values, 0).confidence_interval(0.95))
        assert mean.mean == pytest.approx(stats.gmean(by_case[:, 1]) - mean.shift)
        assert mean.ratio == pytest.approx(mean.mean / comparison.mean("usual", measure).mean)
        assert (mean.low, mean.high) == pytest.approx(tuple(interval), rel=1e-5)
    assert "with 95% intervals over 3 cases" in str(comparison)


def test_the_command_gives_the_same_runs_and_shares_the_folder(cases, command, tmp_path):
    path = tmp_path / "case.json"
    cases[0].save(path)
    contestants = {name: {"branching": name} for name in ("reliability", "pseudo-cost")}
    own = relight.compare(path, contestants, seed=4, seeds=2, output=tmp_path, **QUICK)
    flags = "--pure --disable feedback --gap 0.01 --seed 4 --seeds 2 --json - -q"
    rules = "--rule reliability --rule pseudo-cost"
    arguments = ["compare", path, *flags.split(), *rules.split()]
    fresh = json.loads(command(*arguments))["runs"]
    assert [run["total_work"] for run in fresh] == [run.total_work for run in own.runs]
    own.save(tmp_path / "own.json")
    assert command(*arguments, "-o", tmp_path) == (tmp_path / "own.json").read_text()

    options = QUICK | {"method": "misocp", "branching": "pseudo-cost", "threads": 1}
    alone = relight.solve(cases[0].permuted(5), seed=5, **options)
    assert alone.stages[0].work == own.runs[-1].total_work


def test_networks_of_one_name_are_told_apart(ring):
    networks = [ring, ring.with_faults("b2"), ring]
    comparison = relight.compare(networks, {"only": {}}, seeds=1, **QUICK)
    assert [run.case for run in comparison.runs] == ["ring", "ring (2)"]


def test_resuming_reruns_a_rule_only_if_it_changed(cases, tmp_path):
    def compare(place, output=tmp_path):
        contestants = {"usual": {}, "own": {"branching": functools.partial(Nth, place)}}
        return relight.compare(cases[0], contestants, seeds=1, output=output, **QUICK)

    first = compare(0)
    made = Nth.made
    assert compare(0).runs == first.runs and Nth.made == made
    last = compare(-1)
    # Not the whole run: its primal integral is against the best that any run found.
    assert last.runs[0].total_seconds == first.runs[0].total_seconds
    assert searches(last) == searches(compare(-1, None)) != searches(first)


RULE = """
import functools, numpy as np, relight
WEIGHTS = np.array([1.0, 2.0])
KINDS = {"switch", "load", "chain"}
class Model:
    def __init__(self, bias):
        self.bias = bias
MODEL = Model(0.5)
@functools.cache
def helper():
    return WEIGHTS[0] + MODEL.bias + len(KINDS)
def maker(depth):
    class Rule(relight.BranchingRule):
        limit = 4
        def choose(self, node, scale=3):
            return [helper() for _ in range(depth)] and None
    return Rule
rule = maker(7)
"""


def identity(source):
    space = {"__name__": "__main__"}
    exec(source, space)
    with identity_of(space["rule"]) as text:
        return text


def test_a_plugin_is_known_by_its_code_and_the_data_that_it_reaches():
    edits = [
        *[("2.0", "2.5"), ("0.5", "0.6"), ("[0]", "[1]"), ("= 4", "= 5"), ("=3", "=2")],
        *[("(7)", "(8)"), ("and None", "or None"), ('"load"', '"bus"')],
    ]
    assert len({identity(RULE), *(identity(RULE.replace(*edit)) for edit in edits)}) == 9
    assert identity("# A comment.\nbias = 1\n" + RULE) == identity(RULE)
    script = RULE + "with relight._identity.identity_of(rule) as text: print(text)"
    elsewhere = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert elsewhere.strip() == identity(RULE)


@pytest.mark.parametrize("reading", ["from weights import W", "import weights; W = weights.W"])
def test_a_plugin_is_known_by_what_it_imports_as_it_runs(reading, tmp_path, monkeypatch):
    (tmp_path / "weights.py").write_text("W = 1")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weights", raising=False)
    source = f"def rule():\n    {reading}\n    return W"
    before = identity(source)
    assert identity(source) == before
    sys.modules["weights"].W = 2
    assert identity(source) != before


def test_a_rules_exception_fails_its_runs_and_no_others(cases, tmp_path):
    class Broken(relight.BranchingRule):
        def choose(self, node):
            return 1 / 0

    contestants = {"usual": {}, "broken": {"branching": Broken}}
    with pytest.warns(RuntimeWarning, match="failed in 2 of 2 runs, first with: ZeroDivisionError"):
        comparison = relight.compare(cases[0], contestants, seeds=2, **QUICK)
    assert [(entry.solved, entry.failed) for entry in comparison.contestants] == [(2, 0), (0, 2)]
    assert "in choose" in comparison.runs[-1].error and comparison.runs[-1].nodes is None
    comparison.save_page(tmp_path / "page.html")
    assert "ZeroDivisionError" in (tmp_path / "page.html").read_text()


def test_a_rule_that_loses_the_optimum_is_caught(cases):
    class Careless(relight.Propagator):
        def narrow(self, node):
            return {k: 0 for k, label in enumerate(node.variables) if label.kind == "served"}

    contestants = {"usual": {}, "careless": {"propagators": [Careless]}}
    with pytest.warns(RuntimeWarning, match='conflict: "usual" .* but "careless"'):
        relight.compare(cases[0], contestants, seeds=1, **QUICK)


def test_ctrl_c_keeps_the_runs_that_are_done(tmp_path):
    class Interrupting(relight.BranchingRule):
        def __init__(self):
            os.kill(os.getpid(), signal.SIGINT)

        def choose(self, node):
            return None

    signal.signal(signal.SIGINT, signal.default_int_handler)
    contestants = {"quick": {"time_limit": 0}, "endless": {"branching": Interrupting, "gap": 0}}
    options = {"threads": 1, "pure": True, "disable": ["feedback"]}
    with pytest.raises(KeyboardInterrupt):
        relight.compare("tpc83-scenario1", contestants, output=tmp_path, **options)
    assert "1 of 6 runs are done" in (tmp_path / "index.md").read_text()


@pytest.mark.parametrize(
    ("cases", "contestants", "options", "message"),
    [
        ([], {"a": {}}, {}, "no cases"),
        ("ieee33-case1", {}, {}, "no contestants"),
        ("ieee33-case1", {"a": {"gapp": 1}}, {}, 'the contestant "a": unknown field "gapp"'),
        ("ieee33-case1", {"a": {}}, {"seeds": 1.5}, "seeds: expected a whole number"),
        ("ieee33-case1", {"a": {}}, {"faults": ["S1"]}, "an argument of read_case"),
        ("ieee33-case1", {"a": {}}, {"threads": 999}, "threads"),
    ],
)
def test_bad_input_is_refused(cases, contestants, options, message):
    with pytest.raises(relight.InputError, match=message):
        relight.compare(cases, contestants, **options)
