"""The study's plots, after the paper's: an example, compute times, and performance against the period."""

from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from results import BIN_EDGES, BIN_MIDDLES, Array, Cell, Study, read_rows

COLOURS = {
    "cfs45-smooth": "#d55e00",
    "cfs45-fast": "#009e73",
    "ruckig": "#0072b2",
    "cfs45-bisection": "#cc79a7",
    "cfs45-mixed": "#e69f00",
}
LIMITS = {
    "position": (np.pi, "rad"),
    "velocity": (3.1415, "rad/s"),
    "acceleration": (20.0, "rad/s²"),
    "jerk": (500.0, "rad/s³"),
}
SCENARIOS = {"1": "Scenario 1", "2": "Scenario 2", "planar": "Planar arm"}
LEAST_SUCCESS = 0.1  # below this the paper leaves out time and path length


def variants(study: Study) -> list[tuple[str, str]]:
    return list(product(study.levels("planner"), study.levels("mode")))


def add_legend(figure: Figure) -> Figure:
    handles = {
        label: line for axes in figure.axes for line, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(handles.values(), handles.keys(), loc="outside upper center", ncols=len(handles), frameon=False)
    return figure


def example(study: Study) -> Figure:
    figure = Figure(figsize=(13, 6.5), layout="constrained")
    grid = figure.add_gridspec(len(LIMITS), 3, width_ratios=[1.5, 1, 1])
    plane = figure.add_subplot(grid[:, 0], xlabel="joint 1 [rad]", ylabel="joint 2 [rad]")
    plane.set_aspect("equal", adjustable="datalim")
    panels = {}
    for (row, (name, (limit, unit))), joint in product(enumerate(LIMITS.items()), range(2)):
        panel = panels[name, joint] = figure.add_subplot(grid[row, 1 + joint])
        panel.set(title=f"joint {joint + 1}" if row == 0 else "", xlabel="time [s]" if name == "jerk" else "")
        panel.set_ylabel(f"{name}\n[{unit}]" if joint == 0 else "")
        for side in (-1, 1):
            panel.axhline(side * limit, color="black", linewidth=0.8)

    rows = list(read_rows(study.folder / "example.csv"))
    for generator, kind in product(study.levels("generator"), ("local", "arm")):
        own = [row for row in rows if (row["generator"], row["kind"]) == (generator, kind)]
        data = {
            name: np.array([float(row[name]) for row in own]).reshape(-1, 2) for name in ("period", "time", *LIMITS)
        }
        colour, starts = COLOURS[generator], np.flatnonzero(np.diff(data["period"][:, 0])) + 1
        if kind == "local":
            for curve in np.split(data["position"], starts):
                plane.plot(*curve.T, ":", color=colour, linewidth=0.6, alpha=0.6)
            continue
        plane.plot(*data["position"].T, color=colour, label=generator)
        plane.plot(*data["position"][starts].T, ".", color="black", markersize=2)
        for (name, joint), panel in panels.items():
            panel.plot(data["time"][:, joint], data[name][:, joint], color=colour, linewidth=0.9)
    for name, point in (("start", (-2, -2.5)), ("goal", (2, 2.5))):
        plane.annotate(name, point, xytext=(6, 0), textcoords="offset points")
    return add_legend(figure)


def timing(study: Study) -> Figure:
    """Densities over the logarithm of time, for the xArm6 where the study has it."""
    scenarios = tuple(level for level in study.levels("scenario") if level != "planar") or "planar"
    figure = Figure(figsize=(13, 5.5), layout="constrained")
    panels = figure.subplots(2, len(variants(study)), sharex="row", squeeze=False)
    for (row, call), (column, (planner, mode)) in product(
        enumerate(("generate", "update")), enumerate(variants(study))
    ):
        axes = panels[row, column]
        axes.set(xscale="log", title=f"{planner.upper()}, {mode}" if row == 0 else "")
        axes.set_xlabel("one trajectory [µs]" if call == "generate" else "all calls of one period [µs]")
        for generator in study.levels("generator"):
            cells = study.cells(planner=planner, mode=mode, generator=generator, scenario=scenarios)
            counts = study.histogram(cells, call)
            share = counts / max(counts.sum(), 1)
            mean = share @ BIN_MIDDLES
            label = f"{generator}: {mean:.2f} ± {np.sqrt(share @ (BIN_MIDDLES - mean) ** 2):.2f}"
            axes.stairs(share, BIN_EDGES, fill=True, alpha=0.55, color=COLOURS[generator], label=label)
        axes.set_xlim(0.05, 100 if call == "generate" else 1000)
        axes.set_ylim(0, 1.45 * axes.get_ylim()[1])
        axes.legend(fontsize="small", frameon=False, loc="upper right")
        panels[row, 0].set_ylabel("share of calls")
    return figure


def draw_curve(axes: Axes, study: Study, cells: list[Cell], measure: str) -> None:
    def column(name: str) -> Array:
        return np.array([float(study.rows[cell][name] or "nan") for cell in cells])

    periods, colour, mean = column("period_ms"), COLOURS[cells[0].generator], column(measure)
    if measure == "adjusted_success":
        axes.plot(periods, column("success"), color=colour, linewidth=1, linestyle=":")
    else:
        mean[column("success") < LEAST_SUCCESS] = np.nan
    axes.plot(periods, mean, ".-", color=colour, linewidth=1.2, markersize=3, label=cells[0].generator)
    spread = column(f"{measure}_ci")
    axes.fill_between(periods, np.maximum(mean - spread, 0), mean + spread, color=colour, alpha=0.15, linewidth=0)


def against_period(study: Study, measure: str, label: str, top: float | None = None) -> Figure:
    scenarios = study.levels("scenario")
    figure = Figure(figsize=(13, 1 + 2.3 * len(scenarios)), layout="constrained")
    panels = figure.subplots(len(scenarios), len(variants(study)), sharex=True, sharey="row", squeeze=False)
    for (row, scenario), (column, (planner, mode)) in product(enumerate(scenarios), enumerate(variants(study))):
        axes = panels[row, column]
        axes.set(xscale="log", title=f"{planner.upper()}, {mode}" if row == 0 else "")
        axes.set_xticks([1, 2, 5, 10, 20, 50, 100], labels=["1", "2", "5", "10", "20", "50", "100"])
        axes.grid(alpha=0.3)
        for generator in study.levels("generator"):
            cells = study.cells(planner=planner, mode=mode, generator=generator, scenario=scenario)
            draw_curve(axes, study, cells, measure)
        panels[row, 0].set_ylabel(SCENARIOS[scenario])
    for axes in panels[:, 0]:
        axes.set_ylim(0, top)
    figure.supxlabel("period [ms]")
    figure.supylabel(label)
    return add_legend(figure)


def all_figures(study: Study) -> dict[str, Figure]:
    return {
        "example": example(study),
        "timing": timing(study),
        "success": against_period(study, "adjusted_success", "adjusted success (dotted: plain success)", 1.03),
        "time": against_period(study, "time", "time to the goal [s]", 20),
        "path-length": against_period(study, "path_length", "path length [rad]"),
    }
