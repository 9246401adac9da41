"""What the lp and mip suites share: the peers, and generated models."""
import gzip
import re
import subprocess

from harness import Instance, require, run, scratch


def from_mathprog(name, model):
    """Write a MathProg model as an MPS file, so that every solver reads the same thing."""
    source, path = scratch() / f"{name}.mod", scratch() / f"{name}.mps"
    source.write_text(model)
    subprocess.run(["glpsol", "--math", source, "--check", "--wmps", path], check=True, capture_output=True)
    return Instance(path)


def for_peers(instance):
    """A copy without comments: glpsol refuses one that holds a tab."""
    data = instance.path.read_bytes()
    lines = (gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).splitlines(keepends=True)
    path = scratch() / f"peer-{instance.name}.mps"
    path.write_bytes(b"".join(line for line in lines if not line.startswith(b"*")))
    return path


def glpsol(path):
    result = run(["glpsol", "--mps", path, "--write", scratch() / "glpsol.out"])
    require(result.timed_out or result.status == 0, f"glpsol refused {path}:\n{result.stdout}")
    return result


def glpsol_answer(result):
    """The optimum of the last run of glpsol, or INFEASIBLE."""
    if re.search(r"NO (PRIMAL |INTEGER )?FEASIBLE", result.stdout):
        return "INFEASIBLE"
    require("OPTIMAL" in result.stdout, f"glpsol found no optimum:\n{result.stdout}")
    return re.search(r"^s .* (\S+)$", (scratch() / "glpsol.out").read_text(), re.MULTILINE)[1]


def cbc(path):
    return run(["cbc", path, "-threads", "0", "-solve"])


def cbc_answer(result):
    found = re.search(r"^(?:Objective value:|Optimal objective)\s+(\S+)", result.stdout, re.MULTILINE)
    return found[1] if found else "INFEASIBLE"
