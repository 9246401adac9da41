"""`cahier solve` beside z3 on SMT-LIB files: the corpus, or else generated ones."""
import random

from harness import Instance, corpus, in_turn, ratio, require, run, scratch, seconds, solve, table


def number(n):
    return str(n) if n >= 0 else f"(- {-n})"


def job_shop(rng, size):
    """Jobs that visit every machine, with a deadline near the optimum."""
    lengths = [[rng.randint(1, 20) for _ in range(size)] for _ in range(size)]
    deadline = max(map(sum, lengths)) * 5 // 4
    facts = []
    for j in range(size):
        route = rng.sample(range(size), size)
        facts.append(f"(>= s{j}_{route[0]} 0)")
        for machine, after in zip(route, [f"s{j}_{m}" for m in route[1:]] + [deadline]):
            facts.append(f"(<= (+ s{j}_{machine} {lengths[j][machine]}) {after})")
        facts += [f"(or (<= (+ s{j}_{m} {lengths[j][m]}) s{k}_{m}) (<= (+ s{k}_{m} {lengths[k][m]}) s{j}_{m}))"
                  for k in range(j) for m in range(size)]
    return "Real", [f"s{j}_{m}" for j in range(size) for m in range(size)], facts


def inequalities(rng, size):
    """Random constraints on unbounded integers."""
    names = [f"x{i}" for i in range(size)]
    rows = [" ".join(f"(* {number(rng.randint(-9, 9))} {x})" for x in rng.sample(names, size // 3)) for _ in range(2 * size)]
    return "Int", names, [f"(<= (+ {row}) {number(rng.randint(-10, 20))})" for row in rows]


def generated():
    for family, sizes in [(job_shop, [6, 7, 8, 9, 10]), (inequalities, [8, 12, 16, 20, 24])]:
        for size in sizes:
            sort, names, facts = family(random.Random(size), size)
            lines = [f"(set-logic QF_L{sort[0]}A)", *(f"(declare-const {name} {sort})" for name in names),
                     *(f"(assert {fact})" for fact in facts), "(check-sat)"]
            path = scratch() / f"{family.__name__}_{size}.smt2"
            path.write_text("\n".join(lines), encoding="utf-8")
            yield Instance(path)


def main():
    rows, totals = [], [0, 0]
    for instance in corpus("smt") or generated():
        ours, theirs = in_turn([lambda: solve(instance.path), lambda: run(["z3", instance.path])])
        status = "timed out" if ours.timed_out else ours.answer["status"]
        known = instance.answer.lower() or theirs.stdout.partition("\n")[0]
        require(ours.timed_out or known not in ("sat", "unsat") or status == known, f"{status} on {instance.name}, not {known}")
        totals = [totals[0] + ours.cost, totals[1] + theirs.cost]
        rows.append([instance.name, status, seconds(ours.cost), seconds(theirs.cost), ratio(ours.cost, theirs.cost)])
    rows.append(["Total", "", *map(seconds, totals), ratio(*totals)])
    table(["Instance", "Answer", "cahier", "z3", "Ratio"], rows, title="Linear arithmetic")


main()
