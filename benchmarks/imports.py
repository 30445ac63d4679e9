"""The time of `import linform` in a new process, beside that of `import scipy.sparse`. The target is 1.2 times."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile

TARGET = 1.2
# linform imports scipy.sparse anyway, so one process times both, and the machine's mood is the same for both.
PROBE = """
import time
began = time.thread_time()
import scipy.sparse
peer = time.thread_time() - began
import linform
print(peer, time.thread_time() - began)
"""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=15, help="the median of so many runs counts")
    repeats = parser.parse_args().repeats
    with tempfile.TemporaryDirectory() as cache:
        # An editable install may have no bytecode yet, so both packages get theirs from the first run.
        environment = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        runs = [subprocess.check_output([sys.executable, "-c", PROBE], env=environment) for _ in range(repeats + 1)]
    peer, ours = (statistics.median(float(run.split()[part]) for run in runs[1:]) for part in (0, 1))
    print(f"scipy.sparse {1000 * peer:.0f} ms, linform {1000 * ours:.0f} ms: {ours / peer:.2f}× (target {TARGET}×)")


if __name__ == "__main__":
    main()
