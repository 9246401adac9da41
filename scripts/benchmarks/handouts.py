"""`cahier handout` beside `jupyter nbconvert --execute --to html`, on the same notebooks and kernel.

Each side has a cache of its own, in which the worker is built but no cell is.
CAHIER_BENCH_CHAPTERS, such as "01 04", picks some of the notebooks.
"""
import os
import re
import shutil

from harness import CAHIER, ROOT, progress, ratio, require, run, scratch, seconds, table

LIMIT = 3600


def must(command, **options):
    result = run(command, limit=LIMIT, **options)
    require(result.status == 0, f"{command[0]} {command[1]} failed: {result.stderr.strip()[-2000:]}")
    return result


def pictures(page):
    """Count the pictures that cells drew, whether inline or as images."""
    text = page.read_text(encoding="utf-8")
    return len(re.findall(r'<div class="cahier-picture">', text))


def main():
    folder = scratch()
    picked = os.environ.get("CAHIER_BENCH_CHAPTERS", "").split()
    notebooks = [shutil.copy(path, folder) for path in sorted((ROOT / "notebooks").glob("*.ipynb"))
                 if not picked or path.name[:2] in picked]
    require(notebooks, "there is no notebook")
    names = [os.path.basename(path) for path in notebooks]

    progress("building the worker")
    ours = {"CAHIER_CACHE": str(folder / "ours")}
    theirs = {"CAHIER_CACHE": str(folder / "theirs"), "JUPYTER_PATH": str(folder / "share" / "jupyter"),
              "JUPYTER_DATA_DIR": str(folder / "jupyter")}
    must([CAHIER, "install", "--prefix", folder], env=theirs)
    (folder / "warm.md").write_text('# Warm\n\n```go\nshow.Text("warm")\n```\n')
    must([CAHIER, "run", folder / "warm.md"], env=ours)

    handout = [CAHIER, "handout", *names, "--out", "handout"]
    nbconvert = ["/usr/bin/python3", "-m", "nbconvert", "--execute", "--to", "html", "--output-dir", "nbconvert",
                 "--ExecutePreprocessor.timeout=600", *names]
    rows = []
    for state in ("No cell cached", "Again, unchanged"):
        progress(state.lower())
        mine, peer = must(handout, cwd=folder, env=ours), must(nbconvert, cwd=folder, env=theirs)
        for name in names:
            page = name.replace(".ipynb", ".html")
            counts = [pictures(folder / side / page) for side in ("handout", "nbconvert")]
            require(counts[0] == counts[1], f"{page} has {counts[0]} pictures, and {counts[1]} by nbconvert")
        rows.append([state, seconds(mine.wall), seconds(peer.wall), ratio(mine.wall, peer.wall),
                     seconds(mine.cpu), seconds(peer.cpu)])
    table([f"{len(names)} notebooks to HTML", "cahier handout", "nbconvert", "Ratio", "CPU, cahier", "CPU, nbconvert"], rows, "Handouts")


main()
