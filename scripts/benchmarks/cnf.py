"""SAT: the CDCL engine beside minisat, cadical and gophersat, all with their default settings."""
import itertools
import random

from harness import Instance, corpus, go_tool, progress, ratio, require, run, scratch, seconds, solve, table

GOPHERSAT = "github.com/crillab/gophersat@v1.4.0"


def read(path):
    """The number of variables, and the clauses."""
    rows = [line.split() for line in path.read_text().partition("\n%")[0].splitlines()]
    variables = next(int(row[2]) for row in rows if row[:1] == ["p"])
    clauses = [[]]
    for literal in (int(field) for row in rows if row and row[0][0] not in "cp" for field in row):
        if literal:
            clauses[-1].append(literal)
        else:
            clauses.append([])
    return variables, clauses[:-1]


def write(name, variables, clauses):
    path = scratch() / f"{name}.cnf"
    path.write_text(f"p cnf {variables} {len(clauses)}\n" + "".join(" ".join(map(str, [*c, 0])) + "\n" for c in clauses))
    return path


def uniform(variables, seed):
    draw = random.Random(seed)
    return variables, [[v * draw.choice((1, -1)) for v in draw.sample(range(1, variables + 1), 3)]
                       for _ in range(round(4.26 * variables))]


def colouring(vertices, edges, colours):
    def has(v, c):
        return v * colours + c + 1

    return vertices * colours, ([[has(v, c) for c in range(colours)] for v in range(vertices)]
                                + [[-has(u, c), -has(v, c)] for u, v in edges for c in range(colours)])


def generated():
    formulas = {f"random-{n}-{seed}": uniform(n, seed) for n in (200, 230) for seed in range(3)}
    for holes in (8, 9):
        formulas[f"pigeons-{holes}"] = colouring(holes + 1, itertools.combinations(range(holes + 1), 2), holes)
    for seed in range(2):
        edges = random.Random(seed).sample(list(itertools.combinations(range(250), 2)), 580)
        formulas[f"colouring-{seed}"] = colouring(250, edges, 3)
    return [Instance(write(name, *formula)) for name, formula in formulas.items()]


def competition_answer(text):
    """The verdict and the model in the "s" and "v" lines of a solver's output."""
    rows = [line.split() for line in text.splitlines()]
    verdict = {"SATISFIABLE": "sat", "UNSATISFIABLE": "unsat"}.get(next((row[1] for row in rows if row[:1] == ["s"]), ""))
    return verdict, [int(field) for row in rows if row[:1] == ["v"] for field in row[1:]]


def cahier(path):
    result = solve(path, memory=True)
    return result, lambda: (result.answer["status"], result.answer["solution"])


def minisat(path):
    out = scratch() / "minisat.out"
    result = run(["minisat", "-verb=0", path, out], memory=True)

    def answer():
        verdict, *model = out.read_text().split()
        return verdict.lower(), list(map(int, model))
    return result, answer


def peer(*command):
    def side(path):
        result = run([*command, path], memory=True, env={"GOMAXPROCS": "1"})
        return result, lambda: competition_answer(result.stdout)
    return side


def measure(instance, sides):
    """Run each side on one tidy copy of the file, since the peers reject some of the originals."""
    variables, clauses = read(instance.path)
    path = write("tidy", variables, clauses)
    verdicts, results = {instance.answer.lower()} - {""}, []
    for name, side in sides.items():
        progress(f"{instance.name}: {name}")
        result, answer = side(path)
        if not result.timed_out:
            verdict, model = answer()
            verdicts.add(verdict)
            require(verdict in ("sat", "unsat") and len(verdicts) == 1, f"{name} answers {verdict} on {instance.name}")
            true = set(model or ())
            require(verdict == "unsat" or all(-l not in true for l in true if l) and not any(map(true.isdisjoint, clauses)),
                    f"{name}'s model of {instance.name} is wrong")
        results.append(result)
    return "".join(verdicts) or "unknown", results


def main():
    sides = {"cahier": cahier, "minisat": minisat, "cadical": peer("cadical", "-q"), "gophersat": peer(go_tool(GOPHERSAT))}
    rows, runs = [], []
    for instance in corpus("cnf") or generated():
        verdict, results = measure(instance, sides)
        runs.append(results)
        rows.append([instance.name, verdict, *("time-out" if r.timed_out else seconds(r.cost) for r in results),
                     *(f"{r.peak_mb:.1f}" if r.peak_mb else "" for r in results[:2])])
    table(["Instance", "Answer", *sides, "cahier, MB", "minisat, MB"], rows, "SAT, by file")

    totals = [sum(r.cost for r in column) for column in zip(*runs)]
    peaks = [max(r.peak_mb or 0 for r in column) for column in zip(*runs)]
    table(["Solver", "Solved", "Total time", "Ratio to minisat", "Peak memory, MB", "Ratio to minisat"],
          [[name, f"{sum(not r.timed_out for r in column)} of {len(column)}", seconds(total), ratio(total, totals[1]),
            f"{peak:.1f}", ratio(peak, peaks[1])]
           for name, column, total, peak in zip(sides, zip(*runs), totals, peaks)], "SAT, in total")


if __name__ == "__main__":
    main()
