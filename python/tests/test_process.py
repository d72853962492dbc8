"""The command, signals, threads, forks, and what the wheel carries."""

import importlib.metadata
import json
import multiprocessing
import os
import random
import signal
import subprocess
import threading
import unittest

import wa

PROGRAM = os.environ.get("WA", "wa")


def endless():
    """Work that only a limit can end: the terms, one by one, up to a large number."""
    f = wa.define("let f[n] = n^6 as msd_fib")
    return lambda: f[10**200 : 10**200 + 10**7]


def dense(seed):
    """Large enough that its minimization takes several threads."""
    generator, size = random.Random(seed), 80
    vector = lambda: [generator.randrange(-2, 3) for _ in range(size)]
    f = wa.from_matrices(vector(), [[vector() for _ in range(size)] for _ in range(2)], vector())
    return (f + f).analyze().minimal_dimension


class Command(unittest.TestCase):
    def run_wa(self, *arguments, text=b""):
        return subprocess.run([PROGRAM, *arguments], input=text, capture_output=True, timeout=120, check=False)

    def test_output_and_exit_statuses(self):
        self.assertEqual(self.run_wa("eval", "-", "aa", text=b"let f = (3*'a')^*").stdout, b"9\n")
        self.assertEqual(self.run_wa("check", "-", text=b"assert 1 == 2").returncode, 1)
        self.assertEqual(self.run_wa("no-such-command").returncode, 2)
        self.assertEqual(self.run_wa("--version").stdout.decode().split(), ["wa", wa.__version__])

    def test_the_language_server_is_included(self):
        def send(**message):
            body = json.dumps({"jsonrpc": "2.0", **message}).encode()
            server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
            server.stdin.flush()

        with subprocess.Popen([PROGRAM, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
            send(id=1, method="initialize", params={"capabilities": {}})
            length = int(server.stdout.readline().split(b":")[1])
            server.stdout.readline()
            self.assertIn("hoverProvider", json.loads(server.stdout.read(length))["result"]["capabilities"])
            server.send_signal(signal.SIGINT)
            self.assertEqual(server.wait(120), -signal.SIGINT)

    def test_the_wheel_carries_the_licences_of_its_crates(self):
        files = {file.name: file for file in importlib.metadata.files("wa-automata")}
        self.assertLessEqual({"LICENSE-MIT", "LICENSE-APACHE", "py.typed", "_native.pyi", "verify.py"}, files.keys())
        text = files["LICENSES.txt"].read_text(encoding="utf-8")
        for crate in ("pyo3", "num-bigint", "tower-lsp", "encoding_rs"):
            self.assertIn(f"\n{crate} ", text)


class LongWork(unittest.TestCase):
    def test_another_thread_runs_and_ctrl_c_stops_the_work(self):
        work = endless()
        # The timer is Python code, so it can fire only while the work has let go of the interpreter.
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        self.assertRaises(KeyboardInterrupt, work)
        self.assertEqual(wa.parse("let f = 2")(""), 2)

    def test_the_default_limit_can_be_changed(self):
        work = endless()
        self.addCleanup(setattr, wa.limits, "timeout", wa.limits.timeout)
        wa.limits.timeout = 0.05
        self.assertRaises(wa.UnsettledError, work)

    def test_a_forked_process_has_threads_to_work_with(self):
        expected = dense(1)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            self.assertEqual(pool.apply_async(dense, (1,)).get(timeout=240), expected)
