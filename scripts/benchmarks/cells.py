"""How fast the kernel answers, through Jupyter's own client.

Times are ratios to building and running a new Go hello-world, which is timed
between the cells. The kernel has a cache of its own, as after `cahier install`.
"""
import contextlib
import json
import os
import secrets
import subprocess
import time
from pathlib import Path

from harness import CAHIER, ROOT, median, progress, ratio, require, run, scratch, seconds, table
from jupyter_client.manager import KernelManager

ROUNDS = 15
READING_PACE = 3  # seconds from one cell to the next, which is faster than anyone reads
LIMIT = 600

QUEENS = """
func safe(columns []int, column int) bool {
	for row, other := range columns {
		if d := len(columns) - row; other == column || other == column-d || other == column+d {
			return false
		}
	}
	return true
}

func count(columns []int, n int) (total int) {
	if len(columns) == n {
		return 1
	}
	for column := range n {
		if safe(columns, column) {
			total += count(append(columns, column), n)
		}
	}
	return total
}

func timed() {
	start := time.Now()
	fmt.Println(count(make([]int, 0, 12), 12), time.Since(start).Seconds())
}
"""


class Kernel(contextlib.AbstractContextManager):
    def __init__(self):
        self.manager = KernelManager(kernel_name="cahier")
        self.manager.start_kernel(cwd=scratch())
        self.client = self.manager.client()
        self.client.start_channels(hb=False)

    def __exit__(self, *_):
        self.client.stop_channels()
        self.manager.shutdown_kernel()

    def finish(self, request):
        """Wait for a request to end, and return its reply and its plain text."""
        text = ""
        while True:
            message = self.client.get_iopub_msg(timeout=LIMIT)
            content = message["content"]
            if message["parent_header"].get("msg_id") == request:
                text += content.get("text", "") + content.get("data", {}).get("text/plain", "")
                if content.get("execution_state") == "idle":
                    return self.client.get_shell_msg(timeout=LIMIT)["content"], text.strip()

    def time(self, code, shows=None, status="ok"):
        start = time.perf_counter()
        reply, self.text = self.finish(self.client.execute(code))
        elapsed = time.perf_counter() - start
        require(reply["status"] == status and shows in (None, self.text), f"{code!r} gave {reply} and {self.text!r}")
        return elapsed

    def time_completion(self, code, match):
        start = time.perf_counter()
        reply, _ = self.finish(self.client.complete(code))
        require(match in reply["matches"], f"{code!r} was completed to {reply['matches']}")
        return time.perf_counter() - start

    def megabytes(self):
        """The resident memory of the kernel and its worker."""
        kernel = str(self.manager.provisioner.pid)
        listing = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,rss="], text=True)
        return sum(int(rss) for *pids, rss in map(str.split, listing.splitlines()) if kernel in pids) / 1024


def fresh():
    """A number that no cache has seen."""
    return secrets.randbelow(10**15)


def go_file(name, source):
    path = Path(scratch(), name)
    path.write_text("package main\n" + source)
    return path


def hello():
    number = fresh()
    result = run(["go", "run", go_file("hello.go", f'import "fmt"\nfunc main() {{ fmt.Println({number}) }}')], cwd=scratch())
    require(result.stdout == f"{number}\n", f"hello-world failed: {result.stderr}")
    return result.wall


def beside_hello(works):
    """Each work's median time, and the hello-world's."""
    rounds = [[work() for work in [*works, hello]] for _ in range(ROUNDS + 1)][1:]
    return [median(column) for column in zip(*rounds)]


def everyday_work():
    with Kernel() as kernel:
        kernel.time("weights := []int{3, 5, 6, 7}")

        def new_cell():
            number = fresh()
            return kernel.time(f"fmt.Println({number} + len(weights))", str(number + 4))

        works = [
            ("compile error", 0.15, lambda: kernel.time(f"missing{fresh()} + 1", status="error")),
            ("completion", 0.15, lambda: kernel.time_completion(f"x := {fresh()}\nstrings.Fie", "Fields")),
            ("unchanged cell", 0.1, lambda: kernel.time("slices.Max(weights)", "7")),
            ("new cell", 1.6, new_cell),
            ("new cell with course packages", 1.6,
             lambda: kernel.time(f"csp.MAC(ctx, csp.Queens(6), csp.Options{{Seed: {fresh()}}})")),
        ]
        *times, base = beside_hello([work for *_, work in works])
    return [(name, ours, base, most) for (name, most, _), ours in zip(works, times)]


def warm_start():
    def start():
        begun = time.perf_counter()
        with Kernel() as kernel:
            kernel.time("6 * 7", "42")
            return time.perf_counter() - begun

    return [("warm kernel start, to the first result", *beside_hello([start]), 2)]


def shipped_notebook():
    cells = json.loads((ROOT / "notebooks" / "01-csp.ipynb").read_text())["cells"]
    times = []
    with Kernel() as kernel:
        for cell in cells:
            if cell["cell_type"] == "code":
                time.sleep(READING_PACE)
                fails = "raises-exception" in cell["metadata"].get("tags", [])
                times.append(kernel.time("".join(cell["source"]), status="error" if fails else "ok"))
    [base] = beside_hello([])
    return [(f"chapter 1's {len(times)} cells, first time, {READING_PACE} s apart", median(times), base, 0.1)]


def backtracking():
    program = scratch() / "queens"
    source = go_file("queens.go", f'import ("fmt"; "time")\n{QUEENS}\nfunc main() {{ timed() }}')
    subprocess.run(["go", "build", "-o", program, source], cwd=scratch(), check=True)
    ours, theirs = [], []
    with Kernel() as kernel:
        kernel.time(QUEENS)
        for _ in range(5):
            kernel.time("timed()")
            for times, text in (ours, kernel.text), (theirs, run([program]).stdout):
                solutions, elapsed = text.split()
                require(solutions == "14200", f"12 queens have 14200 solutions, not {solutions}")
                times.append(float(elapsed))
    return [("backtracking (12 queens), against a Go program", median(ours), median(theirs), 1.25)]


def long_session(late=500):
    """Each cell declares a variable from the one before. A time is the median of nine neighbours."""
    times, memory, total = [0], {}, 0
    with Kernel() as kernel:
        kernel.time("v0 := 0")
        for n in range(1, late + 5):
            total += (step := fresh() % 10**9)
            times.append(kernel.time(f"v{n} := v{n - 1} + {step}\nv{n}", str(total)))
            if n in (10, late):
                memory[n] = kernel.megabytes()
    name = f"cell {late} ({memory[late]:.0f} MB resident), against cell 10 ({memory[10]:.0f} MB)"
    return [(name, median(times[late - 4:]), median(times[6:15]), 1.5)]


def thirty_kernels():
    number, start = fresh(), time.perf_counter()
    with contextlib.ExitStack() as stack:
        kernels = [stack.enter_context(Kernel()) for _ in range(30)]
        requests = [kernel.client.execute(f"{number} + {i}") for i, kernel in enumerate(kernels)]
        for i, (kernel, request) in enumerate(zip(kernels, requests)):
            reply, text = kernel.finish(request)
            require(text == str(number + i), f"kernel {i} of thirty gave {reply} and {text!r}")
        return time.perf_counter() - start


def main():
    os.environ.update(JUPYTER_PATH=str(scratch() / "share" / "jupyter"), CAHIER_CACHE=str(scratch() / "cache"))
    install = run([CAHIER, "install", "--prefix", scratch()], limit=LIMIT)
    require(install.status == 0, install.stderr)
    rows = []
    for measure in shipped_notebook, everyday_work, warm_start, backtracking, long_session:
        progress(measure.__name__.replace("_", " "))
        rows += [[name, seconds(ours), seconds(base), ratio(ours, base), most] for name, ours, base, most in measure()]
    table(["Work", "Time", "Reference", "Ratio", "Aim"], rows)
    print(f"Thirty kernels started at once on one cache, and each ran a new cell: all right, in {seconds(thirty_kernels())}.")


if __name__ == "__main__":
    main()
