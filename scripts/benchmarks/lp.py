"""Linear programs: the revised simplex beside glpsol. Each time is the median of five whole runs."""
from _linear import for_peers, from_mathprog, glpsol, glpsol_answer
from harness import close, corpus, in_turn, progress, ratio, require, seconds, solve, table

TRANSPORT = """
var x{1..n, 1..n} >= 0;
minimize cost: sum{i in 1..n, j in 1..n} floor(Uniform(1, 100)) * x[i,j];
s.t. supply{i in 1..n}: sum{j in 1..n} x[i,j] <= floor(Uniform(60, 100));
s.t. demand{j in 1..n}: sum{i in 1..n} x[i,j] >= floor(Uniform(20, 100));
end;
"""
COVERING = """
var x{1..2*n} >= 0;
minimize cost: sum{j in 1..2*n} floor(Uniform(1, 20)) * x[j];
s.t. need{i in 1..n}: x[i] + sum{k in 1..5} floor(Uniform(1, 9)) * x[floor(Uniform(1, 2*n))] >= floor(Uniform(10, 50));
end;
"""


def generated():
    sizes = [("transport", TRANSPORT, (50, 150)), ("covering", COVERING, (300, 1000, 2000))]
    return [from_mathprog(f"{name}-{n}", f"param n := {n};{model}") for name, model, ns in sizes for n in ns]


rows, totals = [], [0, 0]
for instance in corpus("lp") or generated():
    progress(instance.name)
    copy = for_peers(instance)
    ours, theirs = in_turn([lambda: solve(instance.path), lambda: glpsol(copy)], rounds=5)
    want = instance.answer or (None if theirs.timed_out else glpsol_answer(theirs))
    if not ours.timed_out:
        status = "infeasible" if want == "INFEASIBLE" else "optimal"
        require(ours.answer["status"] == status, f"{instance.name} is {status}, not {ours.answer['status']}")
        require(want in (None, "INFEASIBLE") or close(ours.answer["objective"], want), f"wrong optimum on {instance.name}")
    pivots = "" if ours.timed_out else ours.answer["stats"]["pivots"]
    rows.append([instance.name, pivots, seconds(ours.cost), seconds(theirs.cost), ratio(ours.cost, theirs.cost)])
    totals = [totals[0] + ours.cost, totals[1] + theirs.cost]
rows.append(["**Total**", "", *map(seconds, totals), ratio(*totals)])
table(["Instance", "Pivots", "cahier", "glpsol", "Ratio"], rows, title="Linear programs")
