import functools
import math
from concurrent.futures import ThreadPoolExecutor

import pytest

import relight

ONE_SEARCH = {"method": "misocp", "polish": False, "disable": ["feedback", "annealed-start"]}


class HeaviestSwitch(relight.BranchingRule):
    splits = 0

    def choose(self, node):
        x, closed, flow = node.x, node.closed, node.flow
        edges = [e for e in node.undecided if x[closed[e]] < 0.99]
        if not edges:
            return None
        HeaviestSwitch.splits += 1
        switch = closed[max(edges, key=lambda e: abs(x[flow[e]]))]
        return [{switch: 1}, {switch: 0}]


class StrongBranching(relight.BranchingRule):
    def choose(self, node):
        def worse_child(candidate):
            return min(node.probe(child) for child in candidate.split)

        return max(node.candidates[:3], key=worse_child).split if node.candidates else None


class Scripted(relight.BranchingRule):
    def __init__(self, script):
        self.script = script

    def choose(self, node):
        return self.script(node)


def search(case, rule, **options):
    result = relight.solve(case, branching=rule, **ONE_SEARCH, **options)
    return next(stage for stage in result.stages if stage.name == "misocp")


def scripted(script):
    return search("ieee33-case1", functools.partial(Scripted, script), threads=2)


@pytest.mark.parametrize(
    ("rule", "threads"), [(HeaviestSwitch, 1), (HeaviestSwitch, 2), (StrongBranching, 2)]
)
def test_a_python_rule_proves_the_optimum_that_scip_does(rule, threads):
    HeaviestSwitch.splits = 0
    stage = search("ieee33-scenario1", rule, threads=threads)
    assert (stage.ending, stage.objective) == ("solved", pytest.approx(1.19787, rel=1e-4))
    assert (HeaviestSwitch.splits > 0) == (rule is HeaviestSwitch)


def test_a_node_is_consistent():
    seen = []

    def inspect(node):
        assert (node.lower - 1e-6 <= node.x)[node.closed].all()
        assert node.edges.shape == (len(node.closed), 2)
        free = [e for e, z in enumerate(node.closed) if node.lower[z] < node.upper[z]]
        assert node.undecided.tolist() == free
        assert node.bound < node.cutoff and len(node.sources) == 3
        assert node.probe({node.closed[0]: 2}) == math.inf
        seen.append(node)

    scripted(inspect)
    with pytest.raises(RuntimeError, match="only inside choose"):
        seen[0].probe({})


def test_an_exception_in_a_rule_reaches_the_caller():
    class Mine(Exception):
        pass

    def fail_deep_down(node):
        if node.depth == 3:
            raise Mine("at depth 3")

    with pytest.raises(Mine, match="at depth 3") as caught:
        scripted(fail_deep_down)
    assert caught.traceback[-1].name == "fail_deep_down"
    with pytest.raises(TypeError, match="script"):
        search("ieee33-case1", Scripted)


@pytest.mark.parametrize(
    ("script", "error", "message"),
    [
        (lambda node: node.candidates[0].split[:1], relight.InputError, "leave out part"),
        (lambda node: [{10**6: 0}], relight.InputError, "does not exist"),
        (lambda node: node.probe({-1: 0}), relight.InputError, "a probe restricts variable -1"),
        (
            lambda node: ThreadPoolExecutor().submit(node.probe, {}).result(),
            RuntimeError,
            "its thread",
        ),
        (lambda node: {3: 1}, TypeError, r"must return None or a list .* not \{3: 1\}"),
    ],
)
def test_a_wrong_answer_is_reported(script, error, message):
    with pytest.raises(error, match=message):
        scripted(script)


def test_a_rule_serves_reconfigure(ring):
    ring.generators, ring.substations = [], [relight.Substation("grid", "1")]
    result = relight.reconfigure(ring, branching=StrongBranching, disable=["all"])
    assert result.options["branching"] == "StrongBranching"
    assert result.objective == pytest.approx(relight.reconfigure(ring).objective)
