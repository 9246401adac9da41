"""k-median: the tuned swap search against known optima, and on 20,000 points."""
import heapq
import math
import random
import re

from harness import Instance, close, corpus, progress, require, run, scratch, seconds, solve, table


def distances(path, sources):
    """Each vertex's distance to the nearest source. The last length given for an edge counts."""
    header, *lines = (line.split() for line in path.read_text().splitlines() if line.strip())
    roads = {vertex: {} for vertex in range(1, int(header[0]) + 1)}
    for u, v, length in lines:
        roads[int(u)][int(v)] = roads[int(v)][int(u)] = int(length)
    found, queue = {}, sorted((0, source) for source in sources)
    while queue:
        distance, u = heapq.heappop(queue)
        if u not in found:
            found[u] = distance
            for v, length in roads[u].items():
                heapq.heappush(queue, (distance + length, v))
    return found


def optimum_by_cbc(path, n, k):
    vertices = range(1, n + 1)
    lines = ["Minimize"]
    lines += [f"+ {d} x{i}_{j}" for i in vertices for j, d in distances(path, [i]).items()]
    lines += ["Subject To", " + ".join(f"y{i}" for i in vertices) + f" = {k}"]
    lines += [" + ".join(f"x{i}_{j}" for i in vertices) + " = 1" for j in vertices]
    lines += [f"x{i}_{j} - y{i} <= 0" for i in vertices for j in vertices]
    lines += ["Binary", *(f"y{i}" for i in vertices), "End"]
    model = path.with_suffix(".lp")
    model.write_text("\n".join(lines) + "\n")
    out = run(["cbc", model, "solve"]).stdout
    require("Optimal solution found" in out, f"cbc did not solve {model.name}")
    return str(round(float(re.search(r"Objective value:\s+(\S+)", out)[1])))


def generated():
    """Random graphs in the manner of the OR-Library, small enough for cbc to give their optima."""
    for n, k in [(60, 5), (80, 20), (100, 10), (100, 33)]:
        rng = random.Random(n + k)
        edges = [(v, rng.randint(1, v - 1)) for v in range(2, n + 1)]
        edges += [rng.sample(range(1, n + 1), 2) for _ in range(n)]
        path = scratch() / f"random-{n}-{k}.pmed"
        path.write_text(f"{n} {len(edges)} {k}\n" + "".join(f"{u} {v} {rng.randint(1, 100)}\n" for u, v in edges))
        yield Instance(path, optimum_by_cbc(path, n, k))


def graphs():
    rows = []
    for instance in corpus("pmed") or generated():
        progress(instance.name)
        n, _, k = map(int, instance.path.read_text().split()[:3])
        ours = solve(instance.path)
        require(not ours.timed_out, f"no answer on {instance.name}")
        answer, optimum = ours.answer, int(instance.answer)
        cost = sum(distances(instance.path, answer["solution"]).values())
        require(len(set(answer["solution"])) == k and cost == answer["objective"], f"wrong solution on {instance.name}")
        require(answer["bound"] <= optimum <= cost, f"wrong bound on {instance.name}")
        rows.append((n, k, instance.name, optimum, cost, answer["bound"], ours.cost))
    rows.sort()
    reached, proved = sum(row[3] == row[4] for row in rows), sum(row[4] == row[5] for row in rows)
    table(["Instance", "Points", "Stations", "Optimum", "Found", "Lower bound", "Time"],
          [[name, n, k, optimum, cost, bound, seconds(time)] for n, k, name, optimum, cost, bound, time in rows]
          + [[f"All {len(rows)}", "", "", "", f"{reached} reached", f"{proved} proved", f"at most {seconds(max(row[6] for row in rows))}"]],
          title="k-median on graphs")


def points(n=20_000, k=20):
    rng = random.Random(1)
    centres = [(rng.uniform(0, 100), rng.uniform(0, 100)) for _ in range(30)]
    places = [tuple(rng.gauss(x, 7) for x in rng.choice(centres)) for _ in range(n)]
    path = scratch() / "points.csv"
    path.write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in places))
    rows = []
    for label, flags in [("none", []), ("0.5 s", ["--time-limit", "0.5s"])]:
        ours = solve(path, "--k", k, *flags, memory=True)
        require(not ours.timed_out, "no answer on the points")
        cost = sum(min(math.dist(place, places[s - 1]) for s in ours.answer["solution"]) for place in places)
        require(close(ours.answer["objective"], cost), "wrong cost on the points")
        rows.append([label, f"{cost:.0f}", seconds(ours.cost), f"{ours.peak_mb:.0f} MB"])
    table(["Time limit", "Cost", "Time", "Memory"], rows, title=f"k-median on {n:,} points, with {k} stations")


graphs()
points()
