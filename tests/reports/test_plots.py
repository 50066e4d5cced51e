"""A line plot and a heat map put each value where their axes say that it is."""

from pathlib import Path

import pytest
from made_up import results

from l01bench.config.load import load_experiment
from l01bench.config.schema import Config
from l01bench.config.settings import settings_of
from l01bench.reports.figures.heat_map_and_means import draw_grid
from l01bench.reports.figures.line_plot import draw_line, points_of


def drawn(figure, score, spread=1.5, **config):
    settings = settings_of(
        Config.model_validate({"name": "n", "data": "a", "methods": ["m"]} | config)
    )
    values = {("1", "a", each.label, "m", "mean_pct"): (score(each), spread) for each in settings}
    figures = [{"id": "f", "metric": "mean_pct"} | figure]
    run = results(values, 7, described={}, figures=figures, **config)
    (own,) = run.config.figures
    return draw_grid(own, run) if own.kind == "grid" else draw_line(own, run, points_of(own, run))


def rate(setting):
    return setting.flips.rate if setting.flips else 0


def test_each_kind_of_noise_has_a_panel_that_starts_at_the_clean_labels():
    noise = {"kinds": ["uniform", "farthest"], "rates": [0.2, 0, 0.1]}
    canvas = drawn({"kind": "line", "x": "noise"}, lambda s: 90 - 100 * rate(s), noise=noise)
    assert [panel.get_title() for panel in canvas.axes] == ["a, uniform noise", "a, farthest noise"]
    for panel in canvas.axes:
        line, _, (bars,) = panel.containers[0]
        assert line.get_xydata().tolist() == [[0, 90], [0.1, 80], [0.2, 70]]
        assert bars.get_segments()[1].tolist() == [[0.1, 78.5], [0.1, 81.5]]
    perfect = drawn({"kind": "line", "x": "noise"}, lambda _: 100, 20, noise=noise)
    assert 100 < perfect.axes[0].get_ylim()[1] < 102
    assert "one standard deviation over 7 repeats" in canvas.legends[0].get_title().get_text()


@pytest.mark.parametrize(
    ("values", "scale", "places"),
    [
        ([100, 0.01, 1], "log", [0.01, 1, 100]),
        ([0, 1, 100], "linear", [0, 1, 100]),
        (["scale", 0.5, None], "linear", [0, 1, 2]),
    ],
)
def test_a_parameters_axis_suits_its_values(values, scale, places):
    keys = {"sweep": {"gamma": values}, "sweep_names": {"gamma": "γ"}}
    canvas = drawn({"kind": "line", "x": "gamma"}, lambda _: 80, None, **keys)
    (panel,) = canvas.axes
    assert (panel.get_xlabel(), panel.get_xscale()) == ("γ", scale)
    assert list(panel.containers[0][0].get_xdata()) == places
    assert "no error bars" in canvas.legends[0].get_title().get_text()


def test_a_grids_axes_are_its_parameters_and_the_noise_makes_panels():
    def score(setting):
        return setting.params["C"] + setting.params["gamma"] + rate(setting)

    sweep = {"C": [10, 20], "gamma": [1, 2, 3]}
    *panels, _ = drawn({"kind": "grid"}, score, sweep=sweep, noise={"rates": [0, 0.25]}).axes
    assert [panel.get_title() for panel in panels] == ["m on a, clean", "m on a, uniform=0.25"]
    assert (panels[1].get_xlabel(), panels[1].get_ylabel()) == ("gamma", "C")
    assert [tick.get_text() for tick in panels[1].get_yticklabels()] == ["10", "20"]
    assert (panels[1].images[0].get_array() - 0.25).tolist() == [[11, 12, 13], [21, 22, 23]]


LINE = "data: iris\nmethods: [logistic]\nsweep: {C: [1, 9]}\nfigures:\n- {id: f, metric: mean_pct, "


@pytest.mark.parametrize(
    ("ending", "message"),
    [
        ("kind: line}", "line 5: a line needs `x`, one of train_size, C"),
        ("kind: line, x: noise}", "one of train_size, C, and not 'noise'"),
        ("kind: curves, x: C}", "x belongs to kind: line"),
        (
            "kind: grid}\nstatistics: [{id: w, metric: auc, method: x}]",
            "line 6: unknown method 'x'",
        ),
    ],
)
def test_a_mistake_is_named(l01bench, ending, message):
    Path("mine.yaml").write_text(LINE + ending)
    assert message in l01bench("run", "mine.yaml", status=2)


def test_an_inherited_line_or_test_goes_with_what_it_was_about(tmp_path):
    tested = "\nstatistics: [{id: w, metric: mean_pct, method: logistic}]"
    (tmp_path / "base.yaml").write_text(LINE + "kind: line, x: C}" + tested)
    (path := tmp_path / "mine.yaml").write_text(
        "extends: base.yaml\nsweep: {}\nmethods: [majority]"
    )
    config = load_experiment(path).config
    assert config.figures == config.statistics == []
