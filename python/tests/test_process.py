"""Threads, signals and memory. What could end the interpreter runs in one of its own."""

import functools
import itertools
import math
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from raag_slp import Group, Surface

FREE = Group("free:2")
FIBONACCI = FREE.map("{a -> ab, b -> a}")
ON_LINUX = pytest.mark.skipif(
    sys.platform != "linux", reason="it reads the size of the process in /proc"
)
CAPPED = """
import itertools, operator, resource
F = Group("free:2")
f = F.map("{a -> ab, b -> a}")
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + (250 << 20), resource.RLIM_INFINITY))
"""


def survives(script):
    """Runs the script, with the package's names, to a clean end."""
    command = [sys.executable, "-c", f"from raag_slp import *\nimport pytest\n{script}"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.fixture
def soon():
    """Has a handler called after some processor time, from within the work that follows."""

    def call(handler):
        signal.signal(signal.SIGVTALRM, lambda *_: handler())
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)

    yield call
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    signal.signal(signal.SIGVTALRM, signal.SIG_DFL)


def endless():
    """Work that goes on until it is stopped, or fills the memory."""
    FREE("(ab)^(10^30)").occurrences("ab", 10**30)


def test_threads_share_a_group():
    def work(n):
        f = math.prod([FIBONACCI] * 300 + [FIBONACCI**n], start=FREE.identity_map)
        return f, (~f)(f("aB")), FREE.subgroup([f("a"), "b"]).rank

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(40))) == list(map(work, range(40)))


@pytest.mark.parametrize(
    "work",
    [
        lambda: (FIBONACCI**200_000).images,
        lambda: FREE("(ab)^(10^30)").occurrences("ab", 200_000),
    ],
)
def test_long_work_lets_go_of_the_gil(work):
    go, events = threading.Event(), []
    thread = threading.Thread(target=lambda: (go.wait(), events.append("other thread")))
    interval = sys.getswitchinterval()
    # Now no thread is made to give way.
    sys.setswitchinterval(1000)
    try:
        thread.start()
        go.set()
        work()
        events.append("work")
    finally:
        sys.setswitchinterval(interval)
    thread.join()
    assert events == ["other thread", "work"]


def press_ctrl_c():
    os.kill(os.getpid(), signal.SIGINT)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (FREE("(ab)^(10^30)").occurrences, ("ab", 10**30)),
        (hash, (FIBONACCI**10_000_000,)),
        (hash, (FREE.map("(tv(a,b) tv(b,a))^20000000"),)),
        (hash, (Surface("braid:3")("(s1 s2^-1)^10000000"),)),
        (functools.partial(FREE("(ab)^(10^8)").tietze, limit=10**9), ()),
        (FREE, ("(a b)^2 b " * 2_000_000,)),
    ],
    ids=["occurrences", "map power", "program", "braid", "tietze", "text"],
)
def test_ctrl_c_stops_the_work_and_leaves_the_values_usable(soon, function, arguments):
    word, answers = (FIBONACCI**50)("a"), []
    soon(press_ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        # No Python runs between the call and the append, so work that ran to its end would show.
        answers.extend(itertools.starmap(function, [arguments]))
    assert not answers
    assert (FIBONACCI**-50)(word) == FREE("a")


def test_a_handler_may_use_other_groups_but_not_the_busy_one(soon):
    lengths = []
    soon(lambda: lengths.extend([Group("path:4")("abA").length, FREE("a").length]))
    with pytest.raises(RuntimeError, match="signal handler"):
        endless()
    soon(lambda: (lengths.append(Group("path:4")("abA").length), press_ctrl_c()))
    with pytest.raises(KeyboardInterrupt):
        endless()
    assert lengths == [1]


def test_a_fork_waits_for_other_threads():
    survives("""
import os, threading, warnings
warnings.simplefilter("ignore")
f, done = Group("free:2").map("{a -> ab, b -> a}"), threading.Event()
def work():
    while not done.is_set():
        f**20000
threading.Thread(target=work).start()
try:
    for _ in range(5):
        if not (child := os.fork()):
            os._exit((f**10)("a").length)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 144
finally:
    done.set()
""")


def test_the_interpreter_may_end_while_a_thread_works():
    survives("""
import threading, time
f = Group("free:2").map("{a -> ab, b -> a}")
threading.Thread(target=lambda: f**10_000_000, daemon=True).start()
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
slow = Slow()
time.sleep(0.1)
""")


def test_deep_values_need_no_deep_stack():
    survives("""
import pickle, threading
from concurrent.futures import ThreadPoolExecutor
def work():
    F = Group("free:2")
    (a, b), f, moves = F.generators, F.identity_map, [F.map("tv(a,b)"), F.map("inv(b) tv(b,a)")]
    w = F("(" * 499 + "a" + ")" * 499)
    for i in range(50_000):
        w, f = w * (a if i % 3 else b), f * moves[i % 5 == 0]
    for value in (w, f):
        assert {pickle.loads(pickle.dumps(value)), loads(dumps(value, format="text"))} == {value}
        assert len(repr(value)) < 400
    assert w.evaluate([a, b]) == w and (~f * f).is_identity()
threading.stack_size(1 << 20)
ThreadPoolExecutor().submit(work).result()
""")


@ON_LINUX
@pytest.mark.parametrize(
    "work",
    [
        "(f**10_000_000).images",
        "F('ab') ** (1 << 1_000_000_000)",
        "F('a') ** (1 << 1_000_000_000)",
        "Group('path:1000')([1 + k * k // 7 % 997 + k % 3 for k in range(2_000_000)] * 2)",
        "F('(ab)^(10^30)').occurrences('ab', 10**30)",
        "F.subgroup(itertools.repeat(F('a')))",
        "F(itertools.repeat(1))",
        "loads(b'a\\n' * 2_500_000, group=F)",
        "F('ab' * 40_000_000)",
        "loads(b'a^2\\n' * 2_500_000, group=F)",
        "list(itertools.accumulate(itertools.repeat(f), operator.mul))",
    ],
)
def test_running_out_of_memory_is_a_limit(work):
    survives(f"""{CAPPED}
with pytest.raises(LimitError, match="out of memory"):
    {work}
assert (f**-1000)((f**1000)("a")) == F("a")
""")


@ON_LINUX
def test_python_may_have_taken_the_memory():
    survives(f"""{CAPPED}
hoard = []
with pytest.raises(MemoryError):
    while True:
        hoard.append(bytes(1 << 20))
with pytest.raises(LimitError, match="out of memory"):
    (f**1_000_000).images
hoard.clear()
assert (f**10)("a").length == 144
""")
