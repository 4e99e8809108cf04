"""The study's tables, in Markdown."""

from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np
from results import BIN_MIDDLES, CALLS, ENDINGS, Cell, Estimate, Study

XARM = ("1", "2")
BANDS = {"up to 10 ms": range(1, 11), "above 10 ms": range(11, 1001)}


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def verdict(estimate: Estimate, parity: float, claimed: float | None) -> str:
    """How an interval stands to parity with Ruckig and to the paper's figure, if it gives one. More is better."""
    if np.isnan(estimate.low):
        return "too few runs"
    if estimate.high < parity:
        return "**Ruckig wins**"
    if estimate.low <= parity:
        return "no difference shown"
    if claimed is not None and estimate.high < claimed:
        return "better, by less than claimed"
    return "exceeded" if claimed is not None and estimate.low > claimed else "reproduced"


def ours(study: Study) -> list[str]:
    return [generator for generator in study.levels("generator") if generator != "ruckig"]


def size(study: Study) -> str:
    cells = list(study.rows)
    calls = study.histogram(cells, "generate").sum()
    return (
        f"{study.runs} runs of each of {len(cells)} cells: {study.runs * len(cells):,} runs, "
        f"{study.values(cells, 'time').sum() / 3600:.1f} simulated hours and {calls / 1e6:.1f} million trajectories. "
        f"One run of every cell took {study.values(cells, 'cpu_seconds').sum() / study.runs:.0f} core-seconds."
        + (" So few scenarios give only a hint, whatever the intervals say." if study.runs < 20 else "")
    )


def claims(study: Study) -> str:
    def row(label: str, measure: str, claimed: float | None = None, **levels: object) -> list[str]:
        entries = [label, f"{claimed}" if claimed else "CFS45 better"]
        for generator in ours(study):
            cells = study.cells(generator=generator, **{"scenario": XARM, **levels})
            if measure in ("adjusted_success", "reached"):
                gain = study.gain(cells, measure)
                entries.append(f"{gain.text(3, '+')}: {verdict(gain, 0, None)}")
            else:
                ratio = study.ratio(cells, measure)
                entries.append(f"{ratio.text()}: {verdict(ratio, 1, claimed)}")
        return entries

    rows = [
        row("Compute time of a trajectory", "generate_mean", 3),
        row("Jerk L1 norm of the arm's motion", "jerk_l1", 3.3),
        row("The same on the planar arm with DRGBT", "jerk_l1", 3.3, scenario="planar", planner="drgbt"),
        row("Jerk L1 norm of a local trajectory", "local_jerk_l1", 3.3),
        row("Fréchet distance of a local trajectory", "frechet", 2.33),
    ]
    measures = {
        "Adjusted success": "adjusted_success",
        "Success": "reached",
        "Time to the goal": "time",
        "Path length": "path_length",
    }
    for (label, measure), (band, periods) in product(measures.items(), BANDS.items()):
        rows.append(row(f"{label}, periods {band}", measure, period_ms=periods))
    return table(["Measure", "Paper", *ours(study)], rows)


def variants(study: Study) -> str:
    def marked(estimate: Estimate, parity: float) -> str:
        text = estimate.text(2, "" if parity else "+")
        return f"**{text}**" if estimate.high < parity else text

    rows = []
    factors = (study.levels(factor) for factor in ("scenario", "planner", "mode"))
    for scenario, planner, mode, generator in product(*factors, ours(study)):
        cells = study.cells(scenario=scenario, planner=planner, mode=mode, generator=generator)
        rows.append(
            [
                f"{scenario}, {planner.upper()}, {mode}",
                generator,
                *(f"{study.mean(cells, measure).value:.2f}" for measure in ("reached", "adjusted_success")),
                marked(study.gain(cells, "adjusted_success"), 0),
                *(marked(study.ratio(cells, measure), 1) for measure in ("time", "path_length", "frechet")),
            ]
        )
    heading = ["Variant", "Generator", "Success", "Adjusted", "Less Ruckig's", "Time", "Path length", "Fréchet"]
    return table(heading, rows)


def endings(study: Study) -> str:
    rows = []
    for mode, generator in product(study.levels("mode"), study.levels("generator")):
        cells = study.cells(mode=mode, generator=generator)
        rows.append([mode, generator, *(f"{study.values(cells, name).sum():,.0f}" for name in (*ENDINGS, "errors"))])
    return table(["Mode", "Generator", "Reached", "Timed out", "Type I", "Type II", "Calls that failed"], rows)


def timing(study: Study) -> str:
    rows = []
    for call, mode, generator in product(CALLS, study.levels("mode"), study.levels("generator")):
        cells = study.cells(mode=mode, generator=generator, scenario=XARM)
        counts = np.cumsum(study.histogram(cells, call))
        if counts[-1] > 0:
            quantiles = BIN_MIDDLES[np.searchsorted(counts, counts[-1] * np.array([0.5, 0.99, 0.999]))]
            mean = study.mean(cells, f"{call}_mean").text()
            label = "one trajectory" if call == "generate" else "one period"
            rows.append([label, mode, generator, mean, *(f"{time:.3g}" for time in quantiles)])
    return table(["Time of [µs]", "Mode", "Generator", "Mean", "Median", "99%", "99.9%"], rows)


def ladders(study: Study) -> str:
    def entry(cells: list[Cell]) -> str:
        return f"{study.mean(cells, 'adjusted_success').text()}; {study.mean(cells, 'frechet').value:.3f}"

    generators = study.levels("generator")
    rows = []
    for ladder, planner, period in product(*(study.levels(factor) for factor in ("ladder", "planner", "period_ms"))):
        groups = [study.cells(ladder=ladder, planner=planner, period_ms=period, generator=name) for name in generators]
        rows.append([f"`{ladder}`", planner.upper(), f"{period} ms", *map(entry, groups)])
    return table(["Ladder", "Planner", "Period", *generators], rows) + f"\n\n{study.runs} runs of each cell."


def arrivals(study: Study) -> str:
    rows = []
    ours = [name for name in study.levels("generator") if name != "ruckig"]
    for scenario, generator in product(study.levels("scenario"), ours):
        cells = study.cells(scenario=scenario, generator=generator)
        ratios = (study.ratio(cells, measure).text() for measure in ("time", "path_length", "jerk_l1"))
        rows.append([scenario, generator, *ratios])
    heading = ["Scenario", "Generator", "Time", "Path length", "Jerk L1 norm"]
    return table(heading, rows) + f"\n\n{study.runs} runs of each cell."


def all_tables(study: Study) -> dict[str, str]:
    tables = {"size": size(study), "endings": endings(study), "timing": timing(study)}
    if "ruckig" in study.levels("generator"):
        tables |= {"claims": claims(study), "variants": variants(study)}
    return tables
