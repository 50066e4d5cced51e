"""The files of an exported model: the model, and how a row becomes its features."""

import io
import json
from dataclasses import replace
from typing import Any

import numpy as np

from l01bench.data.preparation import Matrix
from l01bench.data.readers.columns.codings import Coding, Dates, Levels, Numbers
from l01bench.data.readers.columns.quantities import CLOCKS
from l01bench.data.readers.encoder import TableEncoder
from l01bench.errors import InputError
from l01bench.model.functions import Predictor
from l01bench.model.libsvm_layout import as_libsvm, rows_as_libsvm
from l01bench.model.model import Model
from l01bench.numerics.rows import dense

ENCODING_FORMAT = 1


def exported(model: Model, form: str, rows: Matrix | None = None) -> dict[str, str | bytes]:
    """Each file's content by its name. `rows` are encoded, and become the model's input."""
    if not isinstance(model.predictor, Predictor):
        raise InputError("only linear, kernel and quadratic models and boosting can be exported")
    features, scaler = _features(model), model.scaler
    is_zero = [feature.pop("blank_is_zero", False) for feature in features]
    scaler = replace(scaler, fill=np.where(is_zero, 0.0, scaler.fill))
    classes, files = model.classes_, dict[str, str | bytes]()
    encoding: dict[str, Any] = {"format": ENCODING_FORMAT, "label": model.label}
    if form == "onnx":
        from l01bench.model.onnx_graph import as_onnx

        files["model.onnx"] = as_onnx(model.predictor, scaler, classes)
        if rows is not None:
            np.save(content := io.BytesIO(), dense(rows))
            files["rows.npy"] = content.getvalue()
    else:
        are_whole = classes.dtype.kind == "i" and np.abs(classes).max() < 2**31
        labels = classes if are_whole else np.arange(len(classes))
        files["model.libsvm"] = as_libsvm(model.predictor, labels)
        if len(classes):
            encoding["labels"] = labels.tolist()
        for k, feature in enumerate(features):
            feature |= {"fill": scaler.fill[k], "origin": scaler.origin[k], "scale": scaler.unit[k]}
        if rows is not None:
            files["rows.libsvm"] = rows_as_libsvm(scaler(rows))
    if len(classes):
        encoding["classes"] = classes.tolist()
    text = json.dumps(encoding | {"features": features}, indent=1, ensure_ascii=False)
    return files | {"encoding.json": text + "\n"}


def _features(model: Model) -> list[dict[str, Any]]:
    encoder = model.reader.encoder
    if not isinstance(encoder, TableEncoder):
        return [{"index": index, "kind": "number"} for index in encoder.indices()]
    return [
        {"column": name, **feature}
        for name, coding in encoder.codings.items()
        for feature in _of_coding(coding)
    ]


def _of_coding(coding: Coding) -> list[dict[str, Any]]:
    if isinstance(coding, Levels):
        flag = {"blank_is_zero": coding.is_flag}
        return [{"kind": "category", "value": level, **flag} for level in coding.levels]
    if isinstance(coding, Dates):
        return [{"kind": "date"} | ({"order": coding.order} if coding.order else {})]
    assert isinstance(coding, Numbers)
    if coding.mark in CLOCKS:
        return [{"kind": "hours"}]
    unit = {"unit": coding.mark} if coding.mark else {}
    return [{"kind": "number", **unit, "blank_is_zero": coding.gap == 0}]
