"""The kernel as a process: how it is started, signalled and ended, through the real client."""
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

from jupyter_client.kernelspec import get_kernel_spec
from jupyter_client.manager import KernelManager

LIMIT = 600  # seconds, on a machine that is busy with other tests


class Kernel:
    def __init__(self, test, variables=None, spec_variables=None, **options):
        self.manager = KernelManager(kernel_name="cahier", **options)
        self.manager.kernel_spec.env.update(spec_variables or {})
        self.manager.start_kernel(env={**os.environ, **(variables or {})}, cwd=test.folder())
        self.client = self.manager.client()
        self.client.start_channels(hb=False)
        test.addCleanup(self.close)

    def close(self):
        self.client.stop_channels()
        if self.manager.has_kernel:
            self.manager.shutdown_kernel()

    def messages(self, request):
        """What a request publishes, up to idle."""
        while True:
            message = self.client.get_iopub_msg(timeout=LIMIT)
            if message["parent_header"].get("msg_id") == request:
                if message["content"].get("execution_state") == "idle":
                    return
                yield message["content"]

    def collect(self, request):
        """A request's text, by stream, and its "result" and "error"."""
        seen = {}
        for content in self.messages(request):
            if "text" in content:
                seen[content["name"]] = seen.get(content["name"], "") + content["text"]
            elif "data" in content:
                seen["result"] = content["data"]["text/plain"]
            elif "ename" in content:
                seen["error"] = f"{content['ename']}: {content['evalue']}"
        return seen

    def run(self, code):
        return self.collect(self.client.execute(code, stop_on_error=False))


def processes_with(mark):
    """The live processes whose environment holds mark."""
    found = []
    for environment in Path("/proc").glob("[0-9]*/environ"):
        try:
            if mark.encode() in environment.read_bytes():
                found.append(environment.parent.name)
        except OSError:
            pass
    return found


class Process(unittest.TestCase):
    def folder(self):
        path = tempfile.mkdtemp()
        self.addCleanup(shutil.rmtree, path, ignore_errors=True)
        return path

    def eventually_empty(self, look):
        deadline = time.time() + 60
        while look() and time.time() < deadline:
            time.sleep(0.1)
        self.assertEqual(look(), [])

    def test_interrupts_keep_the_state(self):
        kernel = Kernel(self)
        kernel.run("x := 41")
        for interrupt in kernel.manager.interrupt_kernel, lambda: kernel.manager.signal_kernel(signal.SIGINT):
            request = kernel.client.execute('fmt.Println("looping")\nfor {}', stop_on_error=False)
            next(content for content in kernel.messages(request) if "text" in content)
            interrupt()
            self.assertIn("Interrupted", kernel.collect(request)["error"])
            interrupt()  # and once while it is idle
            time.sleep(0.5)
            self.assertEqual(kernel.run("x + 1"), {"result": "42"})

    def test_much_output(self):
        kernel = Kernel(self)
        seen = kernel.run("for i := range 50_000 { fmt.Println(i) }")
        self.assertTrue(seen == {"stdout": "".join(f"{i}\n" for i in range(50_000))})
        seen = kernel.run("for i := range 200_000 { fmt.Println(i) }\n42")
        self.assertEqual(seen["stderr"].count("Output truncated"), 1)
        self.assertEqual(seen["result"], "42")

    def test_displays_read_without_scripts(self):
        kernel = Kernel(self)
        request = kernel.client.execute("csp.Backtrack(ctx, csp.Queens(4), csp.Options{Trace: 20})")
        [data] = [content["data"] for content in kernel.messages(request) if "data" in content]
        self.assertTrue(data["text/plain"].strip())
        self.assertIn("image/svg+xml", data["text/markdown"])
        self.assertNotIn("<script", json.dumps(data))

    def test_nothing_on_path(self):
        seen = Kernel(self, {"PATH": self.folder()}).run('x := "a cell that no other test has built"\nlen(x)')
        self.assertEqual(seen, {"result": "35"})

    def test_go_upgraded(self):
        go = get_kernel_spec("cahier").env["CAHIER_GO"]
        upgraded = Path(self.folder(), "go")
        upgraded.write_text(f"""#!/bin/sh
            [ "$1" = env ] || exec '{go}' "$@"
            '{go}' "$@" | sed 's/"GOVERSION": ".*"/"GOVERSION": "go1.99.0"/'
        """)
        upgraded.chmod(0o755)
        seen = Kernel(self, spec_variables={"CAHIER_GO": str(upgraded)}).run("6 * 7")
        self.assertRegex(seen["stderr"], "go1.99.0.*rebuilt")
        self.assertEqual(seen["result"], "42")

    def test_ipc_after_a_kill(self):
        folder = self.folder()
        kernel = Kernel(self, transport="ipc", ip=f"{folder}/k")
        self.assertEqual(kernel.run("6 * 7"), {"result": "42"})
        first = kernel.manager.provisioner.process
        first.kill()
        first.wait()
        self.assertEqual(len(os.listdir(folder)), 5)
        second = subprocess.Popen(kernel.manager.format_kernel_cmd(), env={**os.environ, **kernel.manager.kernel_spec.env})
        self.addCleanup(second.wait)
        self.addCleanup(second.terminate)
        kernel.client.stop_channels()
        kernel.client = kernel.manager.client()
        kernel.client.start_channels(hb=False)
        self.assertEqual(kernel.run("6 * 7"), {"result": "42"})

    def test_shutdown_leaves_nothing(self):
        scratch = self.folder()
        kernel = Kernel(self, {"TMPDIR": scratch})
        process = kernel.manager.provisioner.process
        self.assertEqual(kernel.run("6 * 7"), {"result": "42"})
        self.assertGreater(len(processes_with(scratch)), 1)
        kernel.client.shutdown()
        self.assertEqual(process.wait(LIMIT), 0)
        self.eventually_empty(lambda: processes_with(scratch) + os.listdir(scratch))

    def test_jupyter_killed_leaves_nothing(self):
        scratch = self.folder()
        script = """if True:
            import os, sys
            from jupyter_client.manager import start_new_kernel
            manager, client = start_new_kernel(kernel_name="cahier", startup_timeout=600, env={**os.environ, "TMPDIR": sys.stdin.readline().strip()})
            client.execute('fmt.Println("looping")\\nfor {}')
            while client.get_iopub_msg()["msg_type"] != "stream":
                pass
            print("looping", flush=True)
            sys.stdin.read()
        """
        with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                              env={**os.environ, "TMPDIR": self.folder()}) as jupyter:
            print(scratch, file=jupyter.stdin, flush=True)
            self.assertEqual(jupyter.stdout.readline(), "looping\n")
            self.assertGreater(len(processes_with(scratch)), 1)
            jupyter.kill()
        self.eventually_empty(lambda: processes_with(scratch) + os.listdir(scratch))

    def test_thirty_kernels_on_one_empty_cache(self):
        cache = {"CAHIER_CACHE": self.folder()}
        kernels = [Kernel(self, spec_variables=cache) for _ in range(30)]
        for code, want in ("x := 40", None), ("x + {}", lambda i: str(40 + i % 3)):
            requests = [kernel.client.execute(code.format(i % 3)) for i, kernel in enumerate(kernels)]
            for i, (kernel, request) in enumerate(zip(kernels, requests)):
                seen = kernel.collect(request)
                self.assertNotIn("error", seen)
                self.assertEqual(seen.get("result"), want and want(i))


if __name__ == "__main__":
    unittest.main()
