"""A stored model as an ONNX graph, from unscaled features to answers.

ONNX's own SVM operators work in single precision, where the large coefficients of a tuned model
cancel badly. So the functions are spelt out in arithmetic on doubles.
"""

from itertools import combinations
from typing import Any

import numpy as np
from onnx import TensorProto, helper, numpy_helper

from l01bench import __version__
from l01bench.data.preparation import Scaler
from l01bench.errors import InputError
from l01bench.model.functions import (
    Functions,
    KernelSum,
    Linear,
    Predictor,
    Quadratic,
    Separate,
    Trees,
)
from l01bench.numerics.rows import Matrix, dense

_OPSETS = {"": 17, "ai.onnx.ml": 3}
_MOST_VALUES = 2**26
"""In one matrix. A file holds up to 2 GB."""


class _Graph:
    """A tensor is known by its name. Any other input of a node becomes a constant."""

    def __init__(self) -> None:
        self.nodes: list[Any] = []
        self.constants: list[Any] = []

    def __call__(self, operator: str, *inputs: Any, to_name: str = "", **attributes: Any) -> str:
        names = [each if isinstance(each, str) else self._constant(each) for each in inputs]
        output = to_name or f"{operator.lower()}_{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, names, [output], **attributes))
        return output

    def _constant(self, value: Matrix) -> str:
        if np.prod(shape := np.shape(value)) > _MOST_VALUES:
            raise InputError(
                f"ONNX would need a dense matrix of {shape[0]:,} × {shape[1]:,}; "
                "LIBSVM's format keeps it sparse"
            )
        array = dense(value) if hasattr(value, "toarray") else np.asarray(value)
        array = array.astype(object) if array.dtype.kind == "U" else array
        self.constants.append(numpy_helper.from_array(array, f"constant_{len(self.constants)}"))
        return self.constants[-1].name

    def row_sums(self, matrix: str) -> str:
        return self("ReduceSum", matrix, [1])


def as_onnx(predictor: Predictor, scaler: Scaler, classes: np.ndarray) -> bytes:
    graph = _Graph()
    X = graph("Where", graph("IsNaN", "features"), scaler.fill, "features")
    X = graph("Div", graph("Sub", X, scaler.origin), scaler.unit)
    values = graph("Add", _values(graph, predictor.functions, X), predictor.intercepts)

    describe, rows = helper.make_tensor_value_info, "rows"
    if predictor.link == "amount":
        graph("Reshape", values, [-1], to_name="prediction")
        outputs = [describe("prediction", TensorProto.DOUBLE, [rows])]
    else:
        scores = _class_scores(graph, values, predictor, len(classes))
        best = graph("ArgMax", scores, axis=1, keepdims=0)
        is_text = classes.dtype.kind in "OU"
        graph(
            "Gather", classes if is_text else classes.astype(np.int64), best, to_name="prediction"
        )
        has_chances = predictor.link == "chances"
        name = "probabilities" if has_chances else "scores"
        graph("Softmax" if has_chances else "Identity", scores, to_name=name)
        outputs = [
            describe("prediction", TensorProto.STRING if is_text else TensorProto.INT64, [rows]),
            describe(name, TensorProto.DOUBLE, [rows, len(classes)]),
        ]
    inputs = [describe("features", TensorProto.DOUBLE, [rows, len(scaler.unit)])]
    model = helper.make_model_gen_version(
        helper.make_graph(graph.nodes, "l01bench", inputs, outputs, graph.constants),
        opset_imports=[helper.make_opsetid(*each) for each in _OPSETS.items()],
        producer_name="l01bench",
        producer_version=__version__,
    )
    return model.SerializeToString()


def _class_scores(graph: _Graph, values: str, predictor: Predictor, count: int) -> str:
    if count == 2:
        return graph("Mul", values, [0.0 if predictor.link == "chances" else -1.0, 1.0])
    if predictor.link == "chances":
        return values
    firsts, seconds = np.eye(count)[np.transpose(list(combinations(range(count), 2)))]
    by_values = predictor.link == "votes-then-values"
    wins = graph("GreaterOrEqual" if by_values else "Greater", values, 0.0)
    wins = graph("Cast", wins, to=TensorProto.DOUBLE)
    votes = graph("Add", graph("MatMul", wins, firsts - seconds), seconds.sum(axis=0))
    if not by_values:
        return votes
    sums = graph("MatMul", values, firsts - seconds)
    sizes = graph("Mul", graph("Add", graph("Abs", sums), 1.0), 3.0)
    return graph("Add", votes, graph("Div", sums, sizes))


def _values(graph: _Graph, functions: Functions, X: str) -> str:
    match functions:
        case Linear():
            return graph("MatMul", X, functions.weights.T)
        case Quadratic():
            offsets = graph("Sub", X, functions.origin)
            slopes = graph("Add", graph("MatMul", offsets, functions.curvature), functions.slope)
            return graph.row_sums(graph("Mul", slopes, offsets))
        case KernelSum():
            return _kernel_sum(graph, functions, X)
        case Trees():
            return _trees(graph, functions, X)
        case Separate():
            return graph("Concat", *(_values(graph, part, X) for part in functions.parts), axis=1)


def _kernel_sum(graph: _Graph, functions: KernelSum, X: str) -> str:
    centres, gamma = functions.centres, functions.gamma
    if functions.kernel in ("poly", "sigmoid"):
        inner = graph("Add", graph("MatMul", X, gamma * centres.T), float(functions.coef0))
        is_poly = functions.kernel == "poly"
        values = graph("Pow", inner, float(functions.degree)) if is_poly else graph("Tanh", inner)
    elif functions.kernel == "rbf":
        squares = centres * centres if isinstance(centres, np.ndarray) else centres.power(2)
        exponents = graph("MatMul", X, 2 * gamma * centres.T)
        exponents = graph("Sub", exponents, gamma * np.ravel(squares.sum(axis=1)))
        own = graph("Mul", graph.row_sums(graph("Mul", X, X)), float(gamma))
        values = graph("Exp", graph("Sub", exponents, own))
    else:
        raise InputError(f"the ONNX model has no {functions.kernel} kernel")
    return graph("MatMul", values, functions.weights.T)


def _trees(graph: _Graph, trees: Trees, X: str) -> str:
    """The operator compares and adds doubles, and rounds its answer to single precision."""
    nodes, is_leaf = np.arange(len(trees.values)), trees.is_leaf
    owners = trees.roots.searchsorted(nodes, "right") - 1
    places = nodes - trees.roots[owners]
    children = np.where(is_leaf[:, None], 0, trees.children - trees.roots[owners, None])
    sums = graph(
        "TreeEnsembleRegressor", X, domain="ai.onnx.ml", n_targets=int(trees.functions.max()) + 1,
        nodes_treeids=owners.tolist(), nodes_nodeids=places.tolist(),
        nodes_featureids=trees.features.tolist(),
        nodes_modes=np.where(is_leaf, "LEAF", "BRANCH_LEQ").tolist(),
        nodes_values_as_tensor=numpy_helper.from_array(trees.thresholds),
        nodes_truenodeids=children[:, 0].tolist(), nodes_falsenodeids=children[:, 1].tolist(),
        target_treeids=owners[is_leaf].tolist(), target_nodeids=places[is_leaf].tolist(),
        target_ids=trees.functions[owners[is_leaf]].tolist(),
        target_weights_as_tensor=numpy_helper.from_array(trees.values[is_leaf]),
    )  # fmt: skip
    return graph("Cast", sums, to=TensorProto.DOUBLE)
