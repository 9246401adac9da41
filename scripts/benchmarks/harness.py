"""What the benchmark suites share: the corpus, timed runs, verdicts and tables.

A suite is a script beside this one that prints Markdown, and fails on a wrong answer:

    from harness import corpus, ratio, require, run, seconds, solve, table

    rows = []
    for instance in corpus("cnf") or generated():
        ours, theirs = solve(instance.path), run(["minisat", instance.path])
        require(ours.timed_out or ours.answer["status"] == instance.answer.lower(), f"wrong on {instance.name}")
        rows.append([instance.name, seconds(ours.cost), seconds(theirs.cost), ratio(ours.cost, theirs.cost)])
    table(["Instance", "cahier", "minisat", "Ratio"], rows)
"""
import atexit
import contextlib
import csv
import functools
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median  # noqa: F401 (for the suites)

ROOT = Path(__file__).resolve().parents[2]
CAHIER = os.environ.get("CAHIER", "cahier")
DATA = Path(os.environ["CAHIER_DATA"]).resolve() if os.environ.get("CAHIER_DATA") else None
TIME_LIMIT = float(os.environ.get("CAHIER_BENCH_LIMIT", 60))


@dataclass(frozen=True)
class Instance:
    path: Path
    answer: str = ""  # SAT, UNSAT, INFEASIBLE or the optimum; empty if not known

    @property
    def name(self):
        return self.path.stem


@dataclass(frozen=True)
class Run:
    """One whole process, from start to exit."""

    wall: float  # seconds
    cpu: float  # user and system seconds
    peak_mb: float | None  # resident memory, if it was asked for
    status: int
    stdout: str
    stderr: str
    timed_out: bool
    limit: float

    @property
    def cost(self):
        """The time that a table counts: a time-out counts double."""
        return 2 * self.limit if self.timed_out else self.wall

    @functools.cached_property
    def answer(self):
        """The object that `cahier solve --json` printed."""
        return json.loads(self.stdout)


def corpus(family):
    """The instances under $CAHIER_DATA/family with their known answers; none if there is no corpus."""
    if DATA is None:
        return []
    with open(DATA / "expected.tsv", encoding="utf-8", newline="") as file:
        answers = {row["file"]: row["answer"] for row in csv.DictReader(file, delimiter="\t")}
    files = sorted(path for path in (DATA / family).iterdir() if path.is_file())
    return [Instance(path, answers.get(f"{family}/{path.name}", "")) for path in files]


@functools.cache
def scratch():
    """A folder for generated files, removed at exit."""
    folder = Path(tempfile.mkdtemp(prefix="cahier-bench-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def run(command, limit=TIME_LIMIT, memory=False, cwd=None, env=None):
    """Time a command, and kill it and its children after limit seconds.

    A child of Python starts from Python's own peak of memory, so memory=True
    measures through GNU time, which adds about a millisecond.
    """
    command = [str(word) for word in command]
    peak_file = scratch() / "peak"
    if memory:
        command = ["/usr/bin/time", "--quiet", "--format=%M", f"--output={peak_file}", *command]
    late = threading.Event()
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr, cwd=cwd,
                                   env={**os.environ, **(env or {})}, start_new_session=True)

        def kill():
            late.set()
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(limit, kill)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            wall = time.perf_counter() - start
        except KeyboardInterrupt:
            kill()
            raise
        finally:
            timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        peak = int(peak_file.read_text()) / 1024 if memory and not late.is_set() else None
        return Run(wall, usage.ru_utime + usage.ru_stime, peak, process.returncode,
                   _text(stdout), _text(stderr), late.is_set(), limit)


def _text(file):
    file.seek(0)
    return file.read().decode(errors="replace")


def solve(path, *flags, **options):
    """Run `cahier solve --json` on one thread. The options are those of run."""
    result = run([CAHIER, "solve", path, "--json", *flags], env={"GOMAXPROCS": "1"}, **options)
    require(result.timed_out or result.status == 0, f"cahier solve {path} failed: {result.stderr.strip()}")
    return result


def in_turn(sides, rounds=3):
    """Call each function of sides in turn, rounds times over, and return each one's median Run."""
    runs = [[side() for side in sides] for _ in range(rounds)]
    return [sorted(column, key=lambda each: each.cost)[rounds // 2] for column in zip(*runs)]


def go_tool(package):
    """Install a peer from the Go module proxy, given as path@version, and return its executable."""
    folder = scratch() / "bin"
    subprocess.run(["go", "install", package], env={**os.environ, "GOBIN": str(folder)}, check=True)
    return folder / package.partition("@")[0].rpartition("/")[2]


def require(condition, message):
    """End the suite unless condition holds: the time of a wrong answer means nothing."""
    if not condition:
        sys.exit(f"{Path(sys.argv[0]).stem}: {message}")


def close(a, b, tolerance=1e-6):
    """Whether two objective values agree."""
    return abs(float(a) - float(b)) <= tolerance * max(1.0, abs(float(b)))


def progress(text):
    print(text, file=sys.stderr, flush=True)


def seconds(value):
    return f"{value * 1000:.1f} ms" if value < 0.1 else f"{value:.2f} s"


def ratio(ours, theirs):
    value = ours / theirs
    return f"{value:.3f}" if value < 0.1 else f"{value:.2f}"


def table(header, rows, title=None):
    """Print a Markdown table: the first column to the left, the others to the right."""
    if title:
        print(f"### {title}\n")
    rule = ["---"] + ["---:"] * (len(header) - 1)
    for row in [header, rule, *rows]:
        print("| " + " | ".join(str(cell).replace("|", "\\|") for cell in row) + " |")
    print(flush=True)
