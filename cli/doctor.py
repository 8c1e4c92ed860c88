"""`wardplan doctor`."""

import platform
from argparse import Namespace
from importlib.metadata import version

from ..dsl.cache import cache_folder
from ..engines.contract import all_cores
from ..engines.minizinc.runtimes import survey
from ..formats.reports.columns import table
from .console import Exit


def doctor(arguments: Namespace) -> Exit:
    print(f"wardplan {version('wardplan')} on Python {platform.python_version()}")
    print(f"Cores: {all_cores()}\nCache: {cache_folder()}\n")
    rows = [("Solver", "Version", "Runs on", "State")]
    rows.append(("search", version("wardplan"), f"Numba {version('numba')}", "ready"))
    for solver in survey():
        state = "ready" if solver.ready else "fetched on first use"
        route = f"{solver.route} MiniZinc {solver.minizinc}"
        rows.append((solver.name, solver.version, route, state))
    print("\n".join(table(rows, 4)))
    return Exit.DONE
