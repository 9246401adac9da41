"""Grading a class of 30 and one of 300, on chapter 1 and two processors.

Every submission answers every exercise, with the model answer (three times in
four) or a wrong one from the solutions. Each answer has a declaration of its
own, so no compiled code is shared. Every grade is verified. Memory is that of
the largest process. CAHIER_BENCH_CLASSES="3 10" gives a quick run.
"""
import csv
import json
import os
import random
import re
import secrets

from harness import CAHIER, ROOT, progress, require, run, scratch, seconds, table

CHAPTER = "01-csp"
SIZES = [int(n) for n in os.environ.get("CAHIER_BENCH_CLASSES", "30 300").split()]


def answers():
    """The model answer and the wrong ones, by exercise; none for a written one."""
    found = {}
    for section in re.split(r"^## ", (ROOT / "solutions" / f"{CHAPTER}.md").read_text("utf-8"), flags=re.M)[1:]:
        fences = re.findall(r"^```go( wrong=[^\n]*)?\n(.*?)^```", section, flags=re.M | re.S)
        found[section.split()[0]] = [code for wrong, code in fences if not wrong], [code for wrong, code in fences if wrong]
    return found


def make_class(size):
    """Write a class, and return its folder and whether each answer is right."""
    folder, choices, right = scratch() / f"class-{size}", random.Random(size), {}
    folder.mkdir()
    known, fresh = answers(), (ROOT / "notebooks" / f"{CHAPTER}.ipynb").read_text("utf-8")
    for number in range(size):
        notebook, student = json.loads(fresh), f"student{number:03}"
        for cell in notebook["cells"]:
            exercise = cell["metadata"].get("cahier", {}).get("answer")
            if exercise and cell["cell_type"] == "markdown":
                cell["source"] = f"The reason of {student}."
            elif exercise:
                model, wrong = known[exercise]
                right[student, exercise] = choices.random() < 0.75
                code = choices.choice(model if right[student, exercise] else wrong)
                cell["source"] = f"{code}\nconst own{secrets.token_hex(8)} = {number}"
        (folder / f"{student}.ipynb").write_text(json.dumps(notebook), "utf-8")
    return folder, right


def grade(size):
    folder, right = make_class(size)
    out = scratch() / f"grades-{size}"
    progress(f"grading {size} submissions")
    result = run([CAHIER, "grade", folder, "--out", out, "--course", ROOT, "--jobs", 2], limit=60 + 20 * size, memory=True)
    require(result.status == 0, f"cahier grade failed: {result.stderr.strip()[-500:]}")
    points = {e["id"]: e["points"] for e in json.loads((out / "grades.json").read_text("utf-8"))["exercises"]}
    with open(out / "grades.csv", encoding="utf-8", newline="") as file:
        rows = {row["student"]: row for row in csv.DictReader(file)}
    for (student, exercise), is_right in right.items():
        column = f"{CHAPTER[:2]}-{exercise}"
        require((float(rows[student][column]) == points[column]) == is_right, f"{student} has the wrong grade for {exercise}")
    return [size, len(right) // size, seconds(result.wall), seconds(result.wall / size), seconds(result.cpu / size), f"{result.peak_mb:.0f} MB"]


if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
grade(1)  # builds the library, if the cache lacks it
table(["Submissions", "Answers in Go, each", "Time", "Time each", "Processor time each", "Peak memory"],
      [grade(size) for size in SIZES], title="Grading")
