import pytest

from l01bench.config.extends import bundled_configs
from l01bench.config.load import PROFILES, load_experiment
from l01bench.errors import InputError

SMALLEST = """\
name: mine
data: {name: iris, classes: [versicolor, virginica]}
protocol: {kind: holdout, train_rates: [0.8], repeats: 10, seed: 0}
methods:
  - {name: newton, params: {C: 100}}
  - {name: sqssvm, tune: {C: [1, 10, 100]}}
"""


@pytest.fixture
def load(tmp_path):
    def read(text, *arguments):
        path = tmp_path / "mine.yaml"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return load_experiment(path, *arguments).config

    return read


@pytest.mark.parametrize("name", bundled_configs())
def test_bundled_configs_are_valid_in_every_profile(name):
    for profile in PROFILES:
        assert load_experiment(bundled_configs()[name], profile).config.name == name


def test_scalars_follow_yaml_1_2(load):
    config = load(SMALLEST.replace("C: 100", "C: 1e-3").replace("versicolor, virginica", "no, 010"))
    assert config.methods[0].params == {"C": 0.001}
    assert config.data[0].classes == ["no", 10]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("protocol:", "protocl:", "line 3: unknown key 'protocl'; did you mean 'protocol'"),
        ("repeats", "repeat", "line 3: unknown key 'repeat'; did you mean 'repeats'"),
        ("classes", "clases", "line 2: unknown key 'clases'; did you mean 'classes'"),
        ("methods:", "name: again\nmethods:", r"line 4: 'name' is repeated \(first on line 1\)"),
        ("newton", "newtn", "line 5: unknown method 'newtn'; did you mean 'newton'"),
        ("name: iris", "name: irs", "line 2: unknown data set 'irs'; did you mean 'iris'"),
        ("C: 100", "c: 100", "line 5: unknown parameter of newton: 'c'; did you mean 'C'"),
        ("C: 100", "C: -1", "line 5: .*C must be a number above 0, not -1"),
        ("10, 100]", "10, ten]", "line 6: .*not 'ten'"),
        ("[0.8]", "[80]", "line 3: protocol.train_rates: must be less than 1"),
        ("holdout", "holdot", "line 3: .*did you mean 'holdout'"),
        ("holdout", "kfold, folds: 5, sizes: [[1, 1]]", "line 3: sizes belongs to kind: sample"),
        ("sqssvm", "newton", "line 6: 'newton' appears twice"),
        ("name: mine", "name: ../mine", "line 1: '../mine' names a file or folder"),
        ("name: mine", "name: /mine", "names a file or folder"),
        ("name: mine", "version: 2", "line 1: config version 2 needs a newer l01bench"),
        ("repeats: 10", "repeats: 1e9", "line 3: this is 2,000,000,000 trials"),
        ("  - {name: newton", "\t- {name: newton", "line 5: not valid YAML: a tab"),
        ("name: iris, classes: [versicolor, virginica]", "generate: line, as: iris", "the real"),
        ("name: mine", "name: !!python/name:os.getcwd x", "tags .* not supported"),
        ("name: mine", "paper: {id: wu-adm}", "line 1: unknown paper 'wu-adm'; did you mean"),
        ("params: {C: 100}", "command: {fit: a {train}}", "line 5: .* needs quotes"),
        ("name: mine", "add_methods: [newton]", "line 1: 'newton' appears twice"),
        ("name: mine", "add_methods:\n- admm\n- nwton", "line 3: unknown method 'nwton'"),
        ("name: mine", "extends: mine.yaml", "line 1: mine.yaml extends this config in turn"),
        ("name: mine", "tables: [{id: 1, metrics: [mean]}]", "did you mean 'mean_pct'"),
    ],
)
def test_a_mistake_is_refused_with_its_place(load, old, new, message):
    with pytest.raises(InputError, match=f"mine.yaml.*{message}"):
        load(SMALLEST.replace(old, new))


def test_an_empty_value_takes_the_default(load):
    assert load(SMALLEST + "title:\nfigures:\n") == load(SMALLEST)


def test_bombs_are_refused(load):
    levels = "".join(f"a{k + 1}: &a{k + 1} [{f'*a{k}, ' * 9}]\n" for k in range(12))
    for text in ("a0: &a0 [x]\n" + levels, "a: " + "[" * 5000 + "]" * 5000):
        with pytest.raises(InputError, match="levels"):
            load(text)
    axis = list(range(1, 1001))
    with pytest.raises(InputError, match="1,000,000,000 points"):
        load(SMALLEST.replace("C: [1, 10, 100]", f"C: {axis}, tol: {axis}, max_iter: {axis}"))


def test_a_profile_applies_first_and_then_the_overrides(load):
    text = SMALLEST + "profiles:\n  paper: {protocol: {repeats: 50}, methods.*.params.tol: 1e-5}\n"
    config = load(text, "paper", ["protocol.seed=7", "methods.sqssvm.tune.C=[5, 6]"])
    assert (config.protocol.repeats, config.protocol.seed) == (50, 7)
    assert config.methods[0].params == {"C": 100, "tol": 1e-5}
    assert config.methods[1].tune == {"C": [5, 6]}
    assert load(text).protocol.repeats == 10 and load(text, "quick").protocol.repeats == 2
    with pytest.raises(InputError, match=r"--set protocol.sed=1: unknown key 'sed'.*'seed'"):
        load(text, "standard", ["protocol.sed=1"])


def test_extending_replaces_plain_keys_and_edits_dotted_ones(load):
    config = load("extends: iris\ndata: wine\nprotocol.repeats: 3\n")
    assert (config.name, config.data[0].name, config.data[0].classes) == ("mine", "wine", None)
    assert config.protocol.repeats == 3 and len(config.protocol.train_rates) == 4


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_config_reads_the_same_however_it_was_saved(load, encoding, line_end):
    text = SMALLEST + "title: Größe\n"
    assert load(text.replace("\n", line_end).encode(encoding)) == load(text)


def test_a_config_that_replaces_a_bundled_ones_lists_need_not_touch_its_claims(load):
    assert load("extends: iris\nmethods: [newton, admm, sqssvm, svm-poly]\n").paper.claims
    assert load("extends: niu-rbf\ndata: [heart]\npaper.not_comparable: []\n").paper.claims


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("readings: {start: {other: {method: newtn}}}", "unknown method 'newtn'"),
        ("readings: {start: {other: {metrc: macc}}}", "unknown key 'metrc'; did you mean 'metric'"),
        ("when: {c: 1}", "unknown swept parameter 'c'"),
        ("parameters: [C, tol]", "steadier goes with two"),
        ("bound: 1, methods: [sqssvm]", "a bound has no methods"),
    ],
)
def test_a_mistake_in_a_claim_is_refused_with_its_place(load, more, message):
    claim = f"{{text: a, method: newton, metric: macc, relation: higher, {more}}}"
    with pytest.raises(InputError, match=f"line 7: .*{message}"):
        load(SMALLEST + f"paper: {{id: wu-admm, claims: [{claim}]}}\n")


@pytest.mark.parametrize("version", ['"1"', "1.0", "'1.0'"])
def test_a_quoted_version_and_a_decomposed_accent(tmp_path, version):
    path = tmp_path / "mine.yaml"
    path.write_text(f"version: {version}\nname: cafe\u0301\ndata: iris\nmethods: [newton]\n")
    config = load_experiment(path).config
    assert (config.version, config.name) == (1, "caf\u00e9")


DOTTED = """\
data: [{path: in/my.data.csv}, {generate: circle}, {name: iris, as: v1.2}]
methods:
  - {name: svm-c0, use: sssnal}
  - {name: svm-c0.5, use: sssnal}
  - {name: C=0.5, use: sssnal}
tables: [{id: 1, metrics: [var]}, {id: 1.1, metrics: [var]}]
figures: [{id: a.b, kind: means, metric: var, groups: {v1.0: [circle]}}]
"""


def test_set_reaches_whatever_has_a_dot_in_its_name(load):
    changes = [
        "methods.svm-c0.5.params.C=2", "methods.svm-c0.params.C=3", "methods.C=0.5.params={C: 4}",
        "data.my.data.csv.repeats=1", "data.circle.repeats=2", "data.v1.2={repeats: 3}",
        "tables.1.1.title=x=y", "figures.a.b.groups.v1.0=[v1.2]",
    ]  # fmt: skip
    config = load(DOTTED, "standard", changes)
    assert [method.params["C"] for method in config.methods] == [3, 2, 4]
    assert [data.repeats for data in config.data] == [1, 2, 3]
    assert [table.title for table in config.tables] == ["", "x=y"]
    assert config.figures[0].groups == {"v1.0": ["v1.2"]}
    with pytest.raises(InputError, match=r"no item 'svn-c0\.5'; did you mean 'svm-c0\.5'"):
        load(DOTTED, "standard", ["methods.svn-c0.5.params.C=2"])


@pytest.mark.parametrize(
    ("data", "key"),
    [("{path: a.csv}", "a.csv.repeats"), ("iris", "repeats"), ("iris", "*.repeats")],
)
def test_set_reaches_a_single_data_set_as_it_does_one_of_a_list(load, data, key):
    config = load(f"data: {data}\nmethods: [newton]", "standard", [f"data.{key}=2"])
    assert config.data[0].repeats == 2


def test_a_profile_that_was_not_chosen_causes_no_error(load, tmp_path):
    text = SMALLEST + "profiles: {paper: {protocol.repeets: 1}}\n"
    with pytest.raises(InputError, match="line 7: unknown key 'repeets'"):
        load(text, "paper")
    (warning,) = load_experiment(tmp_path / "mine.yaml").warnings
    assert "profile paper" in warning and "line 7: unknown key 'repeets'" in warning

    (tmp_path / "base.yaml").write_text(
        SMALLEST + "profiles: {quick: {methods.newton.params.C: 1}}"
    )
    load("extends: base.yaml\ntitle: x\nmethods: [admm]\n")
    assert not load_experiment(tmp_path / "mine.yaml").warnings
    with pytest.raises(InputError, match=r"^\S*mine.yaml, line 3: .*base.yaml, line 7: .*'newton"):
        load_experiment(tmp_path / "mine.yaml", "quick")


def test_an_error_in_an_extended_config_points_to_the_line_that_caused_it(load, tmp_path):
    with pytest.raises(
        InputError, match=r"^\S*mine.yaml, line 3: .*iris.yaml, line \d+: train_rates"
    ):
        load("extends: iris\ntitle: x\nprotocol.kind: kfold\nscale: unit\n")
    with pytest.raises(InputError, match=r"^--set protocol.kind=kfold: .*iris.yaml"):
        load("extends: iris\n", "standard", ["scale=unit", "protocol.kind=kfold"])
    (tmp_path / "base.yaml").write_text(SMALLEST.replace("newton", "newtn"))
    with pytest.raises(InputError, match=r"^\S*base.yaml, line 5: unknown method"):
        load("extends: base.yaml\ntitle: x\n")


def test_inherited_outputs_shrink_to_the_data_and_methods_that_are_left(load):
    config = load("extends: wu-benchmarks\ndata: [bupa]\nmethods: [qssvm01, svm01]\n")
    tables = {table.id: table for table in config.tables}
    assert list(tables) == ["I", "II", "III", "V", "T"] and tables["III"].datasets == ["bupa"]
    assert tables["II"].methods == ["svm01", "qssvm01"] and config.figures[0].groups == {
        "small": ["bupa"]
    }
    with pytest.raises(InputError, match="line 2: unknown method 'nwton'"):
        load("extends: iris\ntables: [{id: 1, metrics: [var], methods: [nwton]}]\n")


def test_added_methods_add_up_over_files_and_set_reaches_them(load, tmp_path):
    (tmp_path / "base.yaml").write_text(SMALLEST + "add_methods: [admm]\n")
    changes = ["methods.admm.params.C=2", "add_methods.dca.params.c=3", "methods.*.time_limit=4"]
    methods = load("extends: base.yaml\nadd_methods: [dca]\n", "standard", changes).methods
    assert [(each.name, each.params) for each in methods if each.added] == [
        ("admm", {"C": 2}), ("dca", {"c": 3}),
    ]  # fmt: skip
    assert {each.time_limit for each in methods} == {4}
