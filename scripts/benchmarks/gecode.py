"""Package model beside Gecode, on the same models with the same search.

Gecode is driven through MiniZinc and charged its solve time only; package model is charged for
building and solving. The models name Gecode's own propagators, so nothing is decomposed, and they
print no solutions. Equal node counts show that the searches are the same.
"""
import json
import re
import subprocess

from harness import ROOT, geometric_mean, median, ratio, require, run, scratch, seconds, table

ROUNDS = 5

PRELUDE = """
predicate all_different_int(array[int] of var int: x);
predicate all_different_offset(array[int] of int: offset, array[int] of var int: x);
annotation val;
"""

QUEENS = """
array[1..n] of var 1..n: q;
constraint all_different_int(q) :: val;
constraint all_different_offset([i | i in 1..n], q) :: val;
constraint all_different_offset([-i | i in 1..n], q) :: val;
solve :: int_search(q, first_fail, indomain_min) satisfy;
"""

# Gecode's bounds propagator also removes the values of fixed variables.
GOLOMB = """
array[1..n] of var 0..n*n: mark;
array[1..n*(n-1) div 2] of var 1..n*n: gap;
constraint mark[1] = 0;
constraint forall(i in 1..n, j in i+1..n)(gap[(i-1)*n - i*(i-1) div 2 + j-i] = mark[j] - mark[i]);
constraint all_different_int(gap) :: bounds;
constraint gap[1] < gap[n*(n-1) div 2];
solve :: int_search(mark, input_order, indomain_min) minimize mark[n];
"""

MAGIC = """
int: total = n*(n*n+1) div 2;
array[1..n, 1..n] of var 1..n*n: cell;
constraint all_different_int(array1d(cell)) :: val;
constraint sum(i in 1..n)(cell[i, i]) = total /\\ sum(i in 1..n)(cell[i, n+1-i]) = total;
constraint forall(i in 1..n)(sum(row(cell, i)) = total /\\ sum(col(cell, i)) = total);
solve :: int_search(array1d(cell), first_fail, indomain_min) satisfy;
"""

# Title, problem, size, MiniZinc, the known number of solutions or the optimum.
WORK = [
    ("12 queens, all solutions", "queens", 12, QUEENS, 14200),
    ("Golomb ruler, 10 marks, shortest", "golomb", 10, GOLOMB, 55),
    ("Magic squares of order 4, all", "magic", 4, MAGIC, 7040),
]


def ours(program, name, size):
    result = run([program, name, size], env={"GOMAXPROCS": "1"})
    require(result.status == 0, f"{name}: {result.stderr}")
    found = json.loads(result.stdout)
    return found["Seconds"], found["Nodes"], found["Objective"] or found["Solutions"]


def gecode(name, size, text):
    path = scratch() / f"{name}.mzn"
    optimising = "minimize" in text
    output = 'output ["best=\\(mark[n])"];' if optimising else "output [];"
    path.write_text(f"int: n = {size};{PRELUDE}{text}{output}", encoding="utf-8")
    flat = path.with_suffix(".fzn")
    result = run(["minizinc", "--solver", "gecode", "--compile", "--no-output-ozn", "--fzn", flat, path])
    require(result.status == 0, f"minizinc on {name}: {result.stderr}")
    result = run(["fzn-gecode", "-s", *([] if optimising else ["-a"]), flat])
    require("==========" in result.stdout, f"Gecode did not finish {name}: {result.stderr}")
    stats = dict(re.findall(r"mzn-stat: (\w+)=(\S+)", result.stdout))
    answer = re.findall(r"(\d+)\]\);", result.stdout)[-1] if optimising else stats["solutions"]
    return float(stats["solveTime"]), int(stats["nodes"]), int(answer)


def main():
    program = scratch() / "models"
    subprocess.run(["go", "build", "-o", program, "./scripts/benchmarks/models"], cwd=ROOT, check=True)
    rows, ratios = [], []
    for title, name, size, text, expected in WORK:
        sides = list(zip(*[(ours(program, name, size), gecode(name, size, text)) for _ in range(ROUNDS)]))
        require(all(answer == expected for side in sides for _, _, answer in side), f"a wrong answer on {name}: {sides}")
        mine, theirs = (median(time for time, _, _ in side) for side in sides)
        ratios.append(mine / theirs)
        rows.append([title, *(f"{side[0][1]:,}" for side in sides), seconds(mine), seconds(theirs), ratio(mine, theirs)])
    rows.append(["Geometric mean", "", "", "", "", ratio(geometric_mean(ratios), 1)])
    table(["Problem", "Nodes", "Gecode's nodes", "cahier", "Gecode", "Ratio"], rows, title="Constraint programming")


main()
