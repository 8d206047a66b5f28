"""Runs benchmarks: `python -m tests.benchmarks [NAME...]`.

Each other module of this folder is one benchmark, whose `run()` yields Figures.
"""

import argparse
import importlib
import os
import platform
import sys
import tempfile
from pathlib import Path

from tests.support.benchmarking import Unavailable

NAMES = sorted(path.stem for path in Path(__file__).parent.glob("[!_]*.py"))


def report(name):
    """Print a benchmark's figures as they come, and return how many miss their target."""
    benchmark = importlib.import_module(f"tests.benchmarks.{name}")
    print(f"\n{name}: {benchmark.__doc__.splitlines()[0]}", flush=True)
    missed = 0
    try:
        for figure in benchmark.run():
            print(f"  {figure}", flush=True)
            missed += not figure.met
    except Unavailable as reason:
        print(f"  skipped: {reason}")
    return missed


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(NAMES)}")
    names = parser.parse_args().names or NAMES
    for name in set(names) - set(NAMES):
        parser.error(f"no benchmark is called {name}; choose from {', '.join(NAMES)}")
    system = f"{platform.system()} {platform.machine()}"
    print(f"Python {platform.python_version()}, {system}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as cache:
        os.environ["LFG_CACHE_DIR"] = cache
        return 1 if sum(map(report, names)) else 0


if __name__ == "__main__":
    sys.exit(main())
