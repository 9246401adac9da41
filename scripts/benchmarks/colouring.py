"""Chromatic numbers: the default hybrid beside the exact search alone."""
import itertools
import random

from harness import TIME_LIMIT, Instance, corpus, in_turn, progress, require, scratch, seconds, solve, table


def mycielski(steps):
    n, edges = 2, [(1, 2)]
    for _ in range(steps):
        shadows = [(u + n, v) for edge in edges for u, v in (edge, edge[::-1])]
        n, edges = 2 * n + 1, edges + shadows + [(v + n, 2 * n + 1) for v in range(1, n + 1)]
    return n, edges


def queens(n):
    squares = enumerate(itertools.product(range(n), repeat=2), 1)
    return n * n, [(u, v) for (u, (a, b)), (v, (c, d)) in itertools.combinations(squares, 2)
                   if a == c or b == d or abs(a - c) == abs(b - d)]


def planted(n, k, density):
    """A graph with a hidden colouring, and a clique on its first k vertices."""
    rng = random.Random(1)
    return n, [(u, v) for u, v in itertools.combinations(range(1, n + 1), 2)
               if u % k != v % k and (v <= k or rng.random() < density)]


def generated():
    for name, (n, edges), colours in [("mycielski-47", mycielski(4), 6), ("queens-6", queens(6), 7), ("queens-7", queens(7), 7),
                                      ("planted-450-5", planted(450, 5, 0.07), 5)]:
        path = scratch() / f"{name}.col"
        path.write_text(f"p edge {n} {len(edges)}\n" + "".join(f"e {u} {v}\n" for u, v in edges))
        yield Instance(path, str(colours))


def outcome(instance, run):
    answer, lines = run.answer, [line.split() for line in instance.path.read_text().splitlines()]
    colours, edges = answer["solution"], [(int(line[1]), int(line[2])) for line in lines if line[:1] == ["e"]]
    require(all(u == v or colours[u - 1] != colours[v - 1] for u, v in edges) and len(set(colours)) == answer["objective"],
            f"a wrong colouring of {instance.name}")
    require(not instance.answer or answer["bound"] <= int(instance.answer) <= answer["objective"], f"a wrong bound on {instance.name}")
    return seconds(run.cost) if answer["status"] == "optimal" else f"open, {answer['bound']} to {answer['objective']}"


rows = []
for instance in corpus("col") or generated():
    progress(f"colouring: {instance.name}")
    sides = [lambda algorithm=algorithm: solve(instance.path, "--algorithm", algorithm, "--time-limit", TIME_LIMIT, limit=TIME_LIMIT + 10)
             for algorithm in ("hybrid", "dsatur")]
    rows.append([instance.name, instance.answer or "unknown", *(outcome(instance, run) for run in in_turn(sides, rounds=1))])
table(["Graph", "Chromatic number", "Hybrid", "DSATUR alone"], rows, title="Graph colouring")
