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
    log = []
    with pytest.raises(Mine):
        search("ieee33-case1", functools.partial(Scripted, fail_deep_down), node_log=log)
    assert log[0].depth == 0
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


@pytest.mark.parametrize(
    ("case", "options", "kinds"),
    [
        ("ieee33-scenario1", {"method": "misocp"}, {"outlets", "feeding-paths"}),
        ("ieee33-light", {"method": "global", "disable": ["bound-tightening"]}, {"nonconvexity"}),
    ],
)
def test_a_rule_that_never_declines_makes_every_split(case, options, kinds):
    asked, log = [], []

    def choose(node):
        asked.append(node.depth)
        return node.all_candidates[-1].split

    rule = functools.partial(Scripted, choose)
    relight.solve(case, branching=rule, node_log=log, effort=0.01, threads=1, **options)
    branched = [record for record in log if record.outcome == "branched"]
    assert [record.depth for record in branched] == asked
    assert {record.split_by for record in branched} == {"Scripted"}
    assert kinds <= {record.split.partition(":")[0] for record in branched}


def test_a_candidate_outlasts_its_node():
    kept = []

    def choose(node):
        kept.extend((c, c.kind, c.element, c.split, c.fraction) for c in node.all_candidates)

    rule = functools.partial(Scripted, choose)
    relight.solve("ieee33-scenario1", method="misocp", branching=rule, effort=0.01, threads=1)
    assert {"served", "chain"} <= {kind for _, kind, *_ in kept}
    for c, *seen in kept:
        assert [c.kind, c.element, c.split, c.fraction] == seen


def test_a_rule_is_asked_even_where_the_solve_ended_early():
    solved, log = [], []
    rule = functools.partial(Scripted, lambda node: solved.append(node.is_solved))
    search("ieee33-case1", rule, node_iterations=1, search_effort=0.001, node_log=log)
    assert solved and not any(solved)
    assert [record.split_by for record in log if record.children] == ["last-resort"] * len(solved)


@pytest.mark.parametrize("topology", ["whole", "free"])
def test_a_rule_always_finds_a_two_way_candidate(topology):
    kinds = set()

    def first(node):
        down, up = node.candidates[0].split
        kinds.add(node.candidates[0].kind)
        return [up, down]

    network = relight.generate(8, seed=2, topology=topology)
    rule = functools.partial(Scripted, first)
    relight.solve(network, method="global", branching=rule, node_iterations=6, search_effort=0.002)
    assert kinds & {"nonconvexity", "last-resort"}


def test_a_rule_that_takes_the_models_splits_searches_as_one_that_declines():
    logs = [[], []]
    scripts = (lambda node: node.model_split, lambda node: None)
    for script, log in zip(scripts, logs, strict=True):
        search("ieee33-scenario1", functools.partial(Scripted, script), threads=1, node_log=log)
    taken, declined = ([(r.node, r.bound, r.split) for r in log] for log in logs)
    assert taken == declined
    assert {"Scripted", "reliability"} <= {record.split_by for record in logs[0]}
    own = [record.split for record in logs[1] if record.split_by == "model"]
    assert own and all(split.startswith("voltage-dominance: which is highest") for split in own)


def test_the_node_log_is_the_commands(command, tmp_path):
    flags = ["--method=misocp", "--threads=1", "--node-log", tmp_path / "command.csv"]
    command("solve", "ieee33-case2", *flags)
    relight.solve("ieee33-case2", method="misocp", threads=1, node_log=tmp_path / "python.csv")
    assert (tmp_path / "python.csv").read_text() == (tmp_path / "command.csv").read_text()
    with pytest.raises(relight.InputError, match="nowhere"):
        relight.solve("ieee33-case2", node_log=tmp_path / "nowhere" / "log.csv")


def test_a_node_speaks_in_the_users_terms():
    network = relight.read_case("ieee33-case4")
    kinds = set()
    two_way = {"chain", "whole", "closed", "served", "load-counts"}

    def inspect(node):
        ohms = network.base_kv**2 * 1000 / node.base_kw
        for b in node.branches:
            given = network.branch(b.id)
            assert (b.from_bus, b.to_bus) == (given.from_bus, given.to_bus)
            assert b.r * ohms == pytest.approx(given.r_ohm)
            assert node.variables[b.closed] == relight.model.VariableLabel(
                f"closed_{b.id}", "closed", b.id, True
            )
            assert b.id in node.branches and {b.closed: 1}[b.in_forest] == 1
            assert node.x[b.p] == node.value(b.p) == node.x[node.flow[b.index]]
        assert node.buses["24"].p * node.base_kw == pytest.approx(node.network.bus("24").p_kw)
        assert [end.bus for end in node.sops["SOP1"].ends][0] == network.sop("SOP1").from_bus
        assert all(label.kind for label in node.variables)

        features = dict(zip(node.FEATURES, node.features.T, strict=True))
        for k, candidate in enumerate(node.all_candidates):
            kinds.add(candidate.kind)
            assert 2 ** features["log_children"][k] == pytest.approx(len(candidate.split))
            assert features["is_structural"][k] == (candidate.kind not in two_way)
            if candidate.kind == "served":
                bus = node.buses[candidate.element]
                assert candidate.fraction == pytest.approx(node.x[bus.served])
                assert features["least_move"][k] == pytest.approx(features["fractionality"][k])
                worth = sum(other.weight * other.p for other in node.buses)
                assert features["load"][k] == pytest.approx(bus.weight * bus.p / worth)
        shares = [column for name, column in features.items() if not name.startswith("log_")]
        assert all(0 <= value <= 1 for column in shares for value in column)

    search(network, functools.partial(Scripted, inspect), search_effort=0.001)
    assert {"chain", "whole", "served", "source-paths"} <= kinds


def test_a_node_of_reconfigure_has_ids_and_features():
    seen = []

    def inspect(node):
        assert node.features.shape == (len(node.all_candidates), len(node.FEATURES))
        seen.extend(node.branches[candidate.element].r for candidate in node.candidates)
        with pytest.raises(relight.InputError, match="restoration"):
            node.value(node.branches[0].p)

    network = relight.generate(30, ties=6, generators=0, sops=0, faults=0, grid_fed=True)
    relight.reconfigure(network, branching=functools.partial(Scripted, inspect), disable=["all"])
    assert seen
