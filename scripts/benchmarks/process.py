"""How soon `cahier solve` starts, and how soon every algorithm stops on a large instance that it cannot finish."""
import json
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
import time

from harness import CAHIER, in_turn, progress, ratio, require, run, scratch, seconds, solve, table

MOMENTS = (0.3, 1.2)  # in seconds: about when the file is read, and well into the search


def write(name, lines):
    path = scratch() / name
    path.write_text("".join(f"{line}\n" for line in lines))
    return path


def words(*items):
    return " ".join(map(str, items))


def start_up():
    empty = scratch() / "empty"
    subprocess.run(["go", "build", "-o", empty, write("empty.go", ["package main", "func main() { println() }"])], check=True)
    formula = write("tiny.cnf", ["p cnf 2 2", "1 2 0", "-1 0"])
    ours, go, minisat = in_turn([lambda: solve(formula), lambda: run([empty]), lambda: run(["minisat", formula])], rounds=201)
    require(ours.answer["solution"] == [-1, 2], "wrong model")
    table(["Process", "Time", "cahier's ratio to it"],
          [["`cahier solve`, two clauses", seconds(ours.cost), ""],
           ["An empty Go program", seconds(go.cost), ratio(ours.cost, go.cost)],
           ["minisat, two clauses", seconds(minisat.cost), ratio(ours.cost, minisat.cost)]], title="Start")


def clause(rng, variables, width):
    return [v * rng.choice((1, -1)) for v in rng.sample(range(1, variables + 1), width)]


def cnf(rng, variables, clauses, width):
    yield words("p cnf", variables, clauses)
    yield from (words(*clause(rng, variables, width), 0) for _ in range(clauses))


def parities(rng, variables):
    yield words("p cnf", variables, 4 * variables)
    for _ in range(variables):
        x, y, z = clause(rng, variables, 3)
        yield from (words(*literals, 0) for literals in [(x, y, z), (x, -y, -z), (-x, y, -z), (-x, -y, z)])


def wcnf(rng, variables, clauses):
    return (words(rng.randint(1, 9), *clause(rng, variables, 2), 0) for _ in range(clauses))


def wcsp(rng, variables, size, functions):
    yield from [words("random", variables, size, functions, 10**6), words(*[size] * variables)]
    for _ in range(functions):
        yield words(2, *rng.sample(range(variables), 2), 0, size * size)
        yield from (words(a, b, rng.randint(0, 9)) for a in range(size) for b in range(size))


def col(rng, n):
    edges = [(u, v) for u in range(1, n + 1) for v in range(1, u) if rng.random() < 0.5]
    return [words("p edge", n, len(edges)), *(words("e", u, v) for u, v in edges)]


def pmed(rng, n, k):
    edges = [(v, rng.randint(1, v - 1)) for v in range(2, n + 1)] + [rng.sample(range(1, n + 1), 2) for _ in range(5 * n)]
    return [words(n, len(edges), k), *(words(u, v, rng.randint(1, 100)) for u, v in edges)]


def queens(n):
    yield words(*(f"{kind}{i}" for kind in "rc" for i in range(n)), "|", *(f"{kind}{i}" for kind in "ab" for i in range(2 * n)))
    yield from (f"r{i} c{j} a{i + j} b{i - j + n}" for i in range(n) for j in range(n))


def covering(rng, rows, integer):
    def term(j):
        return f"+ {rng.randint(1, 20)} x{j}"

    yield from ["Minimize", *map(term, range(2 * rows)), "Subject To"]
    yield from (words(*map(term, rng.sample(range(2 * rows), 8)), ">=", rng.randint(10, 50)) for _ in range(rows))
    yield from ["General", *(f"x{j}" for j in range(2 * rows)), "End"] if integer else ["End"]


def job_shop(rng, jobs):
    yield from ["(set-logic QF_LRA)", *(f"(declare-const s{i} Real)" for i in range(jobs))]
    lengths = [rng.randint(1, 9) for _ in range(jobs)]
    for i in range(jobs):
        yield f"(assert (<= 0 s{i} {sum(lengths) - lengths[i] - 1}))"
        yield from (f"(assert (or (<= (+ s{i} {lengths[i]}) s{j}) (<= (+ s{j} {lengths[j]}) s{i})))" for j in range(i))
    yield "(check-sat)"


def algorithms():
    """Each format's algorithms, as the help lists them."""
    listed = re.findall(r"^  (\S+) .*\n +algorithms: (.*)", run([CAHIER, "solve", "--help"]).stdout, re.MULTILINE)
    return {name: names.split(", ") for name, names in listed}


def cases():
    """A description, a file with its flags, and the algorithms to try on it."""
    rng, offered = random.Random(1), algorithms()
    special = ["2sat", "horn", "renamable-horn", "xor"]
    yield "cnf, 420,000 clauses", [write("3.cnf", cnf(rng, 100_000, 420_000, 3))], [a for a in offered["cnf"] if a not in special]
    yield "cnf, a million of two literals", [write("2.cnf", cnf(rng, 1_000_000, 1_000_000, 2))], ["2sat"]
    yield "cnf, a million Horn", [write("horn.cnf", ["p cnf 1000000 1000000", "1 0", *(f"{-v} {v + 1} 0" for v in range(1, 10**6))])], special[1:3]
    yield "cnf, 20,000 parities", [write("xor.cnf", parities(rng, 20_000))], ["xor"]
    yield "wcnf, 50,000 clauses", [write("a.wcnf", wcnf(rng, 5000, 50_000))], offered["wcnf"]
    yield "wcsp, 2,000 tables", [write("a.wcsp", wcsp(rng, 300, 15, 2000))], offered["wcsp"]
    yield "col, 1,000 vertices", [write("a.col", col(rng, 1000))], offered["col"]
    yield "pmed, 3,000 vertices", [write("a.pmed", pmed(rng, 3000, 100))], offered["pmed"]
    yield "csv, 100,000 points", [write("a.csv", (f"{rng.random():.5f},{rng.random():.5f}" for _ in range(100_000))), "--k", 50], offered["csv"]
    yield "dlx, 200 queens", [write("a.dlx", queens(200)), "--count"], offered["dlx"]
    yield "dlx, listing 16 queens", [write("b.dlx", queens(16)), "--all"], offered["dlx"]
    yield "sudoku, 10,000 empty", [write("a.sudoku", ["." * 81] * 10_000), "--count"], offered["sudoku"]
    yield "lp, 30,000 rows", [write("a.lp", covering(rng, 30_000, False))], ["revised", "primal"]
    yield "lp, 300 rows", [write("b.lp", covering(rng, 300, False))], ["simplex", "interior"]
    yield "lp, 100 rows", [write("e.lp", covering(rng, 100, False))], ["ellipsoid"]
    yield "lp, 5,000 integer rows", [write("c.lp", covering(rng, 5000, True))], ["revised"]
    yield "lp, 60 integer rows", [write("d.lp", covering(rng, 60, True))], ["simplex"]
    yield "mod, 490,000 variables", [write("a.mod", [
        "set N := 1..700; var x{N, N} >= 0; minimize c: sum{i in N, j in N} floor(Uniform(1, 1000)) * x[i,j];",
        "s.t. a{i in N}: sum{j in N} x[i,j] = 1; s.t. b{j in N}: sum{i in N} x[i,j] = 1; end;"])], ["revised"]
    yield "smt2, 200 jobs", [write("a.smt2", job_shop(rng, 200))], ["dpllt"]
    yield "smt2, 30 jobs", [write("b.smt2", job_shop(rng, 30))], offered["smt2"]


def lateness(arguments, moment, by_signal):
    """The time from the moment to the end of the process, which must have printed an answer."""
    command = [CAHIER, "solve", "--json", *map(str, arguments)] + ([] if by_signal else ["--time-limit", str(moment)])
    with tempfile.TemporaryFile() as stdout:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=stdout, stderr=subprocess.PIPE, env={**os.environ, "GOMAXPROCS": "1"})
        if by_signal:
            time.sleep(moment)
            process.send_signal(signal.SIGINT)
        _, messages = process.communicate()
        late = time.perf_counter() - start - moment
        require(process.returncode == 0, f"{words(*command)} failed: {messages.decode()}")
        stdout.seek(0)
        require("status" in json.load(stdout), f"{words(*command)} printed no answer")
    return max(late, 0)


def stops():
    rows = []
    for description, arguments, names in cases():
        progress(description)
        row = [description, len(names)]
        for by_signal in (False, True):
            late, name = max((lateness([*arguments, "--algorithm", name], moment, by_signal), name) for name in names for moment in MOMENTS)
            row.append(f"{seconds(late)} ({name})")
        rows.append(row)
    table(["Instance", "Algorithms", "Latest after the time limit", "Latest after Ctrl-C"], rows, title="Stop")


if __name__ == "__main__":
    for part in [start_up, stops]:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
