"""The study's statistics and pages, on made-up runs whose answers are known."""

import importlib
from pathlib import Path

import pytest

pytest.importorskip("matplotlib")

CELL = "planner,mode,generator,scenario,period_ms,ladder"
RUNS = 30


@pytest.fixture
def plot(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "bench" / "study")
    return importlib.import_module("plot")


@pytest.fixture
def folder(tmp_path):
    """Ruckig arrives on even seeds only, in half the time and with four times the jerk."""
    results = [f"{CELL},runs,format"]
    runs = [
        "# a comment",
        f"{CELL},run,ending,adjusted_success,time,path_length,jerk_l1,local_jerk_l1,frechet,errors,cpu_seconds,"
        "generate_times,update_times",
    ]
    for generator in ("cfs45-smooth", "ruckig"):
        cell = f"drgbt,regular,{generator},1,5,forward"
        results.append(f"{cell},{RUNS},1")
        for run in range(RUNS + 1):
            if generator != "ruckig":
                runs.append(f"{cell},{run},reached,1,{2 + run},5,100,1,1,0,1,40:9 150:1,")
            elif run % 2 == 0:
                runs.append(f"{cell},{run},reached,1,{1 + run / 2},5,400,2,1,0,1,56:3,")
            else:
                runs.append(f"{cell},{run},type1,0.5,0.1,1,1,2,1,0,1,56:3,")
    (tmp_path / "results.csv").write_text("\n".join(results) + "\n")
    (tmp_path / "runs.csv").write_text("\n".join(runs) + "\ndrgbt,regul")
    return tmp_path


def test_claims_pair_the_seeds_and_say_who_wins(plot, folder):
    claims = plot.all_tables(plot.Study(folder))["claims"]
    entries = {line.split(" | ")[0][2:]: line.split(" | ")[2][:-2] for line in claims.splitlines()}
    assert entries["Compute time of a trajectory"] == "4.00 [4.00, 4.00]: exceeded"
    assert entries["Jerk L1 norm of the arm's motion"] == "4.00 [4.00, 4.00]: exceeded"
    assert entries["Jerk L1 norm of a local trajectory"].endswith("better, by less than claimed")
    assert entries["Time to the goal, periods up to 10 ms"] == "0.50 [0.50, 0.50]: **Ruckig wins**"
    assert entries["Path length, periods up to 10 ms"].endswith("no difference shown")
    assert entries["Success, periods above 10 ms"].startswith("no data")


def test_the_interval_of_a_share_is_the_binomial_one(plot, folder):
    study = plot.Study(folder)
    gain = study.gain(study.cells(generator="cfs45-smooth"), "reached")
    half_width = 1.96 * (0.25 / RUNS) ** 0.5
    assert gain == pytest.approx((0.5, 0.5 - half_width, 0.5 + half_width), abs=1 / RUNS)


def test_missing_runs_are_refused(plot, folder):
    lines = (folder / "runs.csv").read_text().splitlines(keepends=True)
    (folder / "runs.csv").write_text("".join(lines[:5] + lines[6:]))
    with pytest.raises(ValueError, match="does not hold the runs"):
        plot.Study(folder)


def test_publishing_replaces_the_tables_of_the_page_and_nothing_else(plot, folder):
    tables = plot.all_tables(plot.Study(folder))
    page = folder / "study.md"
    page.write_text(plot.PAGE.read_text())
    plot.publish(tables, [], page)
    once = page.read_text()
    plot.publish(tables, [], page)
    assert page.read_text() == once
    assert all(table in once for table in tables.values())
    assert once.split("## Method")[1] == plot.PAGE.read_text().split("## Method")[1]
