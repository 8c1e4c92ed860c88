"""The peer: solves a published roster with OR-Tools CP-SAT, and reports as wardplan does."""

import argparse
import csv
import json
import sys
import time
from pathlib import Path

from curtois import Curtois
from hcpa import Hcpa
from ortools.sat.python import cp_model

from wardplan.formats.importers import curtois, hcpa

STARTED = time.monotonic() - time.process_time()
WORKERS = 2
WRITING_SECONDS = 0.5
STATUSES = {
    cp_model.OPTIMAL: "optimal",
    cp_model.FEASIBLE: "feasible",
    cp_model.INFEASIBLE: "infeasible",
    cp_model.UNKNOWN: "unknown",
}


class Progress(cp_model.CpSolverSolutionCallback):
    def on_solution_callback(self) -> None:
        line = f"{time.monotonic() - STARTED:5.1f} s  cost {self.objective_value:.0f}  cpsat"
        print(line, file=sys.stderr, flush=True)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("format", choices=("curtois", "hcpa"))
    parser.add_argument("file", type=Path)
    parser.add_argument("--fair", choices=("linear",))
    parser.add_argument("--time-limit", type=float, default=60, help="for the whole command")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("-o", "--output", type=Path, required=True, help="the roster, as CSV")
    return parser.parse_args()


def problem_in(asked: argparse.Namespace) -> Curtois | Hcpa:
    text = asked.file.read_text(encoding="utf-8")
    if asked.format == "hcpa":
        return Hcpa(hcpa.parse(text, str(asked.file)))
    return Curtois(curtois.parse(text, str(asked.file)), fair=bool(asked.fair))


def main() -> None:
    asked = arguments()
    problem = problem_in(asked)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = WORKERS
    solver.parameters.random_seed = asked.seed
    deadline = STARTED + asked.time_limit - WRITING_SECONDS
    solver.parameters.max_time_in_seconds = max(0.0, deadline - time.monotonic())
    answer = {"status": STATUSES[solver.solve(problem.model, Progress())], "engine": "cpsat"}
    if answer["status"] in ("optimal", "feasible"):
        with asked.output.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([problem.header, *problem.roster(solver)])
        answer |= {"cost": round(solver.objective_value), "bound": solver.best_objective_bound}
    print(json.dumps(answer))


if __name__ == "__main__":
    main()
