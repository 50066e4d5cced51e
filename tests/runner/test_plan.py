from collections import Counter

import pytest

from l01bench import run_experiment
from l01bench.config.load import load_experiment
from l01bench.data.catalogue.loading import Sources
from l01bench.runner import plan, store
from l01bench.runner.executors import DebugExecutor
from l01bench.runner.session import Runner

CONFIG = """
data: iris
protocol: {repeats: 3}
methods: [majority, {name: logistic, tune: {C: [0.01, 1]}}]
"""


@pytest.fixture
def config(l01bench, tmp_path):
    (tmp_path / "c.yaml").write_text(CONFIG)
    return tmp_path / "c.yaml"


def test_a_run_lists_its_trials_once_and_reads_its_store_once(config, l01bench, monkeypatch):
    calls = Counter()

    def count(module, name):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda x: calls.update([name] * bool(x)) or real(x))

    run_experiment(config, debug=True)
    count(plan, "trials_of")
    count(store, "read_rows")
    assert "8 trials, 6 reused" in l01bench("run", config, "--debug", "--set=protocol.repeats=4")
    assert calls == {"trials_of": 1, "read_rows": 1}


@pytest.mark.parametrize("selection, count", [("nested", 6), ("pooled", 7)])
def test_trials_that_end_between_plan_and_run_are_reused(config, capsys, selection, count):
    runner = Runner(DebugExecutor(), Sources.from_env())
    experiment = load_experiment(config, overrides=[f"tuning.selection={selection}"])
    first, second = (runner.plan(experiment, config.parent / "out") for _ in range(2))
    assert first.to_do().total() == second.to_do().total() == count
    assert runner.run(first).values == runner.run(second).values
    assert f"{count} trials, {count} reused" in capsys.readouterr().out
