"""Integer programs: branch and bound beside glpsol and cbc, each with its default settings."""
from _linear import cbc, cbc_answer, for_peers, from_mathprog, glpsol, glpsol_answer
from harness import close, corpus, progress, require, seconds, solve, table

MODELS = {
    "knapsack": """
        param w{1..5, 1..35} := floor(Uniform(1, 1000));
        var x{1..35} binary;
        minimize loss: -sum{j in 1..35} floor(sum{i in 1..5} w[i,j] / 5 + Uniform(1, 500)) * x[j];
        s.t. room{i in 1..5}: sum{j in 1..35} w[i,j] * x[j] <= floor(sum{j in 1..35} w[i,j] / 2);""",
    "cover": """
        var x{1..500} binary;
        minimize cost: sum{j in 1..500} floor(Uniform(1, 20)) * x[j];
        s.t. hit{i in 1..250}: sum{j in 1..500: Uniform01() < 0.04} x[j] >= 1;""",
    "facilities": """
        param d{1..40} := floor(Uniform(5, 35));
        var open{1..20} binary; var x{1..20, 1..40} >= 0;
        minimize cost: sum{i in 1..20} (floor(Uniform(300, 700)) * open[i] + sum{j in 1..40} floor(Uniform(1, 20)) * x[i,j]);
        s.t. served{j in 1..40}: sum{i in 1..20} x[i,j] = d[j];
        s.t. room{i in 1..20}: sum{j in 1..40} x[i,j] <= floor(Uniform(80, 160)) * open[i];""",
    "lots": """
        param d{1..3, 1..12} := floor(Uniform(10, 90));
        var make{1..3, 1..12} >= 0; var keep{1..3, 0..12} >= 0; var on{1..3, 1..12} binary;
        minimize cost: sum{p in 1..3, t in 1..12} (floor(Uniform(100, 300)) * on[p,t] + keep[p,t]);
        s.t. start{p in 1..3}: keep[p,0] = 0;
        s.t. stock{p in 1..3, t in 1..12}: keep[p,t-1] + make[p,t] = d[p,t] + keep[p,t];
        s.t. setup{p in 1..3, t in 1..12}: make[p,t] <= 300 * on[p,t];
        s.t. room{t in 1..12}: sum{p in 1..3} make[p,t] <= 300;""",
    "assignment": """
        param w{1..5, 1..40} := floor(Uniform(5, 25));
        var x{1..5, 1..40} binary;
        minimize cost: sum{i in 1..5, j in 1..40} floor(40 - w[i,j] + Uniform(0, 10)) * x[i,j];
        s.t. done{j in 1..40}: sum{i in 1..5} x[i,j] = 1;
        s.t. room{i in 1..5}: sum{j in 1..40} w[i,j] * x[i,j] <= 95;""",
}

rows, proved, totals = [], [0, 0, 0], [0, 0, 0]
for instance in corpus("mip") or [from_mathprog(name, model + "\nend;\n") for name, model in MODELS.items()]:
    progress(instance.name)
    copy = for_peers(instance)
    runs = ours, glpk, coin = solve(instance.path), glpsol(copy), cbc(copy)
    readers = lambda r: r.answer.get("objective", r.answer["status"].upper()), glpsol_answer, cbc_answer
    answers = [str(read(result)) for read, result in zip(readers, runs) if not result.timed_out]
    require(ours.timed_out or ours.answer["status"] in ("optimal", "infeasible"), f"cahier gave up on {instance.name}")
    for answer in answers:
        want = instance.answer or answers[-1]
        same = answer == want or "INFEASIBLE" not in (answer, want) and close(answer, want)
        require(same, f"the answers to {instance.name} differ: {answers}, against {want}")
    nodes = "" if ours.timed_out else ours.answer["stats"].get("nodes", 0)
    rows.append([instance.name, nodes, *("time-out" if r.timed_out else seconds(r.cost) for r in runs)])
    proved = [count + (not r.timed_out) for count, r in zip(proved, runs)]
    totals = [total + r.cost for total, r in zip(totals, runs)]
rows += [["**Proved**", "", *proved], ["**Total**", "", *map(seconds, totals)]]
table(["Instance", "Nodes", "cahier", "glpsol", "cbc"], rows, title="Integer programs")
