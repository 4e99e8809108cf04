"""Reads a study's folder, and pools its runs into estimates with confidence intervals."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

ENDINGS = ("reached", "timeout", "type1", "type2")
NUMBERS = ("adjusted_success", "time", "path_length", "jerk_l1", "local_jerk_l1", "frechet", "errors", "cpu_seconds")
ARRIVALS_ONLY = ("time", "path_length", "jerk_l1")
CALLS = ("generate", "update")
BIN_EDGES = 0.032 * 2 ** (np.arange(161) / 8)  # microseconds, as in outcome.hpp
BIN_MIDDLES = np.sqrt(BIN_EDGES[:-1] * BIN_EDGES[1:])
INTERRUPTED = {"generate": 200.0, "update": 2000.0}  # microseconds: a longer call lost its core, and is left out
LEAST_SEEDS = 4  # for an interval


class Cell(NamedTuple):
    planner: str
    mode: str
    generator: str
    scenario: str
    period_ms: int
    ladder: str


class Estimate(NamedTuple):
    """A value and its 95% interval."""

    value: float
    low: float
    high: float

    def text(self, digits: int = 2, sign: str = "") -> str:
        if np.isnan(self.value):
            return "no data"
        value, low, high = (f"{number:{sign}.{digits}f}" for number in self)
        return value if np.isnan(self.low) else f"{value} [{low}, {high}]"


def read_rows(file: Path) -> Iterator[dict[str, str]]:
    """The rows of a CSV file, but for comments and a last line that is still being written."""
    with file.open(newline="") as lines:
        yield from csv.DictReader(line for line in lines if line.endswith("\n") and not line.startswith("#"))


def cell_of(row: dict[str, str]) -> Cell:
    return Cell(row["planner"], row["mode"], row["generator"], row["scenario"], int(row["period_ms"]), row["ladder"])


def histogram_of(text: str) -> Array:
    counts = np.zeros(len(BIN_MIDDLES))
    pairs = np.array(text.replace(":", " ").split(), dtype=int)
    counts[pairs[::2]] = pairs[1::2]
    return counts


def quotient(numerator: Array, denominator: Array) -> Estimate:
    """The quotient of two sums over arrays indexed (cell, seed).

    Cells share their seeds' scenarios, so the independent unit is a seed; the error is the delta method's.
    """
    above, below = numerator.sum(axis=0), denominator.sum(axis=0)
    if not np.any(below):
        return Estimate(np.nan, np.nan, np.nan)
    value = float(above.sum() / below.sum())
    seeds = int(np.count_nonzero(below))
    if seeds < LEAST_SEEDS:
        return Estimate(value, np.nan, np.nan)
    freedom = seeds - 1
    error = np.sqrt(np.sum((above - value * below) ** 2) * seeds / freedom) / below.sum()
    student = np.polyval([2.5558, 2.8225, 2.3723, 1.959964], 1 / freedom)  # the 97.5% quantile, to within 2%
    return Estimate(value, float(value - student * error), float(value + student * error))


class Study:
    """The cells of results.csv, and the runs of runs.csv that they sum up."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.rows = {cell_of(row): row for row in read_rows(folder / "results.csv")}
        if {row["format"] for row in self.rows.values()} != {"1"}:
            raise ValueError("results.csv is empty or not in format 1")
        self.runs = int(next(iter(self.rows.values()))["runs"])
        self._values: dict[tuple[Cell, str], Array] = defaultdict(lambda: np.zeros(self.runs))
        self._histograms: dict[tuple[Cell, str], Array] = defaultdict(lambda: np.zeros(len(BIN_MIDDLES)))
        for row in read_rows(folder / "runs.csv"):
            self._add(cell_of(row), int(row["run"]), row)
        if sum(self.values(list(self.rows), ending).sum() for ending in ENDINGS) != len(self.rows) * self.runs:
            raise ValueError("runs.csv does not hold the runs of results.csv; run the study again")

    def _add(self, cell: Cell, run: int, row: dict[str, str]) -> None:
        if cell not in self.rows or run >= self.runs:
            return
        self._values[cell, row["ending"]][run] = 1
        for name in NUMBERS:
            self._values[cell, name][run] = float(row[name])
        for call in CALLS:
            counts = histogram_of(row[f"{call}_times"]) * (INTERRUPTED[call] > BIN_MIDDLES)
            self._histograms[cell, call] += counts
            self._values[cell, f"{call}_mean"][run] = counts @ BIN_MIDDLES / max(counts.sum(), 1)

    def cells(self, **levels: object) -> list[Cell]:
        """The cells whose named factors equal the given level, or are in the given tuple or range.

        Ladders are never pooled: unless one is named, it is the study's first.
        """
        levels.setdefault("ladder", self.levels("ladder")[0])

        def matches(level: object, wanted: object) -> bool:
            return level in wanted if isinstance(wanted, tuple | range) else level == wanted

        return [cell for cell in self.rows if all(matches(getattr(cell, name), levels[name]) for name in levels)]

    def levels(self, factor: str) -> list[str]:
        return list(dict.fromkeys(getattr(cell, factor) for cell in self.rows))

    def values(self, cells: list[Cell], measure: str) -> Array:
        """Indexed (cell, seed)."""
        return np.array([self._values[cell, measure] for cell in cells]).reshape(len(cells), self.runs)

    def histogram(self, cells: list[Cell], call: str) -> Array:
        return sum((self._histograms[cell, call] for cell in cells), np.zeros(len(BIN_MIDDLES)))

    def mean(self, cells: list[Cell], measure: str) -> Estimate:
        values = self.values(cells, measure)
        return quotient(values, np.ones_like(values))

    def gain(self, cells: list[Cell], measure: str) -> Estimate:
        """These cells' mean less Ruckig's, on the same seeds."""
        difference = self.values(cells, measure) - self.values(with_ruckig(cells), measure)
        return quotient(difference, np.ones_like(difference))

    def ratio(self, cells: list[Cell], measure: str) -> Estimate:
        """Ruckig's mean over these cells'. Time, length and jerk of a run count only where both arrived."""
        peers = with_ruckig(cells)
        counts = self.values(cells, "reached") * self.values(peers, "reached") if measure in ARRIVALS_ONLY else 1
        return quotient(self.values(peers, measure) * counts, self.values(cells, measure) * counts)


def with_ruckig(cells: list[Cell]) -> list[Cell]:
    return [cell._replace(generator="ruckig") for cell in cells]
