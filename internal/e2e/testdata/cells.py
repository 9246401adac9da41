"""usage: cells.py CELL...

Runs cells through the real client and prints their output. It fails with the first that fails.
"""
import sys

from jupyter_client.manager import run_kernel

with run_kernel(kernel_name="cahier", startup_timeout=600) as client:
    for cell in sys.argv[1:]:
        if client.execute_interactive(cell, timeout=600)["content"]["status"] != "ok":
            sys.exit(f"{cell} failed")
