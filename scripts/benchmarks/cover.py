"""Exact cover: the tuned engine beside the textbook's dancing links, on Sudoku lists and pentominoes."""
import random

from harness import corpus, in_turn, progress, ratio, require, scratch, seconds, solve, table

# A short list is repeated up to this length, or the start of the process would be most of its time.
PUZZLES = 3000
PENTOMINOES = {
    "F": ".## ##. .#.", "I": "#####", "L": "#### #...", "N": "##.. .###", "P": "## ## #.", "T": "### .#. .#.",
    "U": "#.# ###", "V": "#.. #.. ###", "W": "#.. ##. .##", "X": ".#. ### .#.", "Y": ".#.. ####", "Z": "##. .#. .##",
}
TILINGS = {(4, 15): 4 * 368, (6, 10): 4 * 2339}
UNITS = [[i for i in range(81) if key(i) == k] for k in range(9)
         for key in (lambda i: i // 9, lambda i: i % 9, lambda i: i // 27 * 3 + i % 9 // 3)]


def generated_puzzles():
    """Shuffled full grids with 24 clues left. They need not have only one solution."""
    rng = random.Random(1)

    def lines():
        return [3 * band + i for band in rng.sample(range(3), 3) for i in rng.sample(range(3), 3)]

    for _ in range(PUZZLES):
        digits, rows, columns, clues = rng.sample("123456789", 9), lines(), lines(), set(rng.sample(range(81), 24))
        grid = [digits[(r % 3 * 3 + r // 3 + c) % 9] for r in rows for c in columns]
        yield "".join(digit if i in clues else "." for i, digit in enumerate(grid))


def solves(puzzle, grid):
    return (all(clue in ".0" or clue == digit for clue, digit in zip(puzzle, grid))
            and all({grid[i] for i in unit} == set("123456789") for unit in UNITS))


def both(path, *flags):
    progress(f"exact cover: {path.name}")
    return in_turn([lambda: solve(path, *flags), lambda: solve(path, "--algorithm", "links", *flags)])


def sudoku_runs():
    lists = {each.name: each.path.read_text().split() for each in corpus("sudoku") if each.path.suffix == ".txt"}
    for name, puzzles in (lists or {"generated": list(generated_puzzles())}).items():
        for times in sorted({1, max(1, PUZZLES // len(puzzles))}):
            path = scratch() / f"{name}-{times}.sudoku"
            path.write_text("\n".join(puzzles * times) + "\n")
            runs = both(path)
            for run in runs:
                grids = run.answer["solution"]
                require(len(grids) == len(puzzles) * times and all(map(solves, puzzles * times, grids)), f"wrong on {name}")
            yield f"Sudoku, {name}: {len(puzzles):,} puzzles" + (f" × {times}" if times > 1 else ""), runs


def orientations(drawing):
    cells, found = [(r, c) for r, row in enumerate(drawing.split()) for c, mark in enumerate(row) if mark == "#"], set()
    for turn in range(8):
        cells = [(c, r) if turn == 4 else (c, -r) for r, c in cells]
        top, left = min(r for r, _ in cells), min(c for _, c in cells)
        found.add(tuple(sorted((r - top, c - left) for r, c in cells)))
    return sorted(found)


def tiling_runs():
    for (height, width), count in TILINGS.items():
        board = {(r, c): f"r{r}c{c}" for r in range(height) for c in range(width)}
        columns = [*PENTOMINOES, *board.values()]
        rows = [[name, *(board[top + r, left + c] for r, c in shape)]
                for name, drawing in PENTOMINOES.items() for shape in orientations(drawing) for top, left in board
                if all((top + r, left + c) in board for r, c in shape)]
        path = scratch() / f"pentominoes-{height}x{width}.dlx"
        path.write_text("".join(" ".join(line) + "\n" for line in [columns, *rows]))
        runs = both(path, "--count")
        for run in runs:
            first = run.answer["solution"]
            covers = all(row in rows for row in first) and sorted(sum(first, [])) == sorted(columns)
            require(covers and run.answer["count"] == count, f"wrong on {path.name}")
        yield f"Pentominoes, {height}×{width}: all {count:,} tilings", runs


table(["Instance", "Tuned", "Dancing links", "Ratio"],
      [[name, seconds(tuned.cost), seconds(links.cost), ratio(tuned.cost, links.cost)]
       for name, (tuned, links) in [*sudoku_runs(), *tiling_runs()]], title="Exact cover")
