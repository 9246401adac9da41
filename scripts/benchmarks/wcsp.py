"""Weighted CSP and MaxSAT: the EDAC engine beside toulbar2, both with their default settings."""
import itertools
import random
import re

from harness import Instance, corpus, progress, require, run, scratch, seconds, solve, table


def wcsp_cost(text, values):
    """The cost of an assignment, or None if it is forbidden."""
    tokens = map(int, text.split()[1:])

    def take(count):
        return tuple(itertools.islice(tokens, count))

    variables, _, functions, top = take(4)
    take(variables)
    total, shared = 0, []
    for _ in range(functions):
        arity = next(tokens)
        scope, (default, count) = take(abs(arity)), take(2)
        if count < 0:
            default, costs = shared[-count - 1]
        else:
            costs = {row[:-1]: row[-1] for row in (take(len(scope) + 1) for _ in range(count))}
        if arity < 0:
            shared.append((default, costs))
        total += costs.get(tuple(values[x] for x in scope), default)
    return total if total < top else None


def wcnf_cost(text, literals):
    total, top, true = 0, None, set(literals)
    for fields in map(str.split, text.splitlines()):
        if fields[:1] == ["p"]:
            top = int(fields[4]) if len(fields) > 4 else None
        elif fields and fields[0][0] != "c" and true.isdisjoint(map(int, fields[1:])):
            if fields[0] == "h" or top is not None and int(fields[0]) >= top:
                return None
            total += int(fields[0])
    return total


def write_wcsp(name, sizes, functions, top=10**9):
    """A function is a scope and a Python function of its values."""
    lines = [f"{name} {len(sizes)} {max(sizes)} {len(functions)} {top}", " ".join(map(str, sizes))]
    for scope, cost in functions:
        rows = [(*values, min(c, top)) for values in itertools.product(*(range(sizes[x]) for x in scope)) if (c := cost(*values))]
        lines += [" ".join(map(str, row)) for row in [(len(scope), *scope, 0, len(rows)), *rows]]
    path = scratch() / f"{name}.wcsp"
    path.write_text("\n".join(lines) + "\n")
    return Instance(path)


def write_wcnf(name, variables, clauses, top=10**6):
    path = scratch() / f"{name}.wcnf"
    lines = [" ".join(map(str, [weight or top, *literals, 0])) for weight, literals in clauses]
    path.write_text(f"p wcnf {variables} {len(clauses)} {top}\n" + "\n".join(lines) + "\n")
    return Instance(path)


def generated():
    """One instance of each of several classic families."""
    rng, hard = random.Random(1), 10**9

    def pairs(n, count):
        return rng.sample(list(itertools.combinations(range(n), 2)), count)

    def clauses(n, count, width):
        return [(rng.randint(1, 10), [x * rng.choice([1, -1]) for x in rng.sample(range(1, n + 1), width)]) for _ in range(count)]

    yield write_wcsp("max-csp-sparse", [10] * 35, [(pair, lambda a, b: int(rng.random() < 0.85)) for pair in pairs(35, 88)])
    yield write_wcsp("max-csp-dense", [8] * 20, [(pair, lambda a, b: int(rng.random() < 0.6)) for pair in pairs(20, 110)])
    yield write_wcsp("frequencies", [24] * 16, [
        (pair, lambda a, b, gap=rng.randint(2, 8), weight=rng.choice([1, 10, 100]): weight * (abs(a - b) <= gap))
        for pair in pairs(16, 70)])
    sites, stores = 30, 50
    yield write_wcsp("warehouses", [2] * sites + [sites] * stores,
                     [((site,), lambda used: used * rng.randint(1000, 2000)) for site in range(sites)]
                     + [((sites + store,), lambda site: rng.randint(100, 1000)) for store in range(stores)]
                     + [((site, sites + store), lambda used, chosen, site=site: hard * (chosen == site and not used))
                        for site in range(sites) for store in range(stores)])
    yield write_wcnf("max-2-sat", 100, clauses(100, 700, 2))
    yield write_wcnf("max-3-sat", 60, clauses(60, 500, 3))
    yield write_wcnf("clique", 120, [(1, [x + 1]) for x in range(120)] + [(None, [-x - 1, -y - 1]) for x, y in pairs(120, 1400)])


rows, proved = [], [0, 0]
for instance in corpus("wcsp") or generated():
    progress(instance.name)
    ours, theirs = solve(instance.path), run(["toulbar2", instance.path])
    peer = re.search(r"Optimum: (\d+)", theirs.stdout)
    optimum = instance.answer or peer and peer[1]
    if not ours.timed_out:
        cost = (wcnf_cost if instance.path.suffix == ".wcnf" else wcsp_cost)(instance.path.read_text(), ours.answer["solution"])
        require(ours.answer["status"] == "optimal" and cost == ours.answer["objective"] == int(optimum or cost), f"wrong on {instance.name}")
        optimum = cost
    require(theirs.timed_out or peer and int(peer[1]) == int(optimum), f"toulbar2 differs on {instance.name}")
    proved = [count + (not side.timed_out) for count, side in zip(proved, (ours, theirs))]
    rows.append([instance.name, "?" if optimum is None else optimum,
                 *("time-out" if side.timed_out else seconds(side.wall) for side in (ours, theirs))])
table(["Instance", "Optimum", "cahier", "toulbar2"], rows + [[f"Proved, of {len(rows)}", "", *proved]], title="Weighted CSP and MaxSAT")
