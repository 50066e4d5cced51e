"""A model's file: a zip of `model.json` and numpy arrays. Opening one runs no code.

In the JSON, an object with a `$` key stands for an array, a sparse matrix, a set, or one of the
records in `_RECORDS`. Their names and fields are the format, so to rename one needs a migration.
"""

import io
import json
import math
import zlib
from dataclasses import fields, is_dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

import numpy as np
from scipy import sparse

from l01bench import __version__
from l01bench.data.preparation import Scaler
from l01bench.data.readers.cells import MISSING, Notation
from l01bench.data.readers.column import text_array
from l01bench.data.readers.columns.codings import Context, Dates, Levels, Numbers
from l01bench.data.readers.columns.labels import Labels
from l01bench.data.readers.encoder import Codes, TableEncoder
from l01bench.data.readers.options import ReadOptions
from l01bench.data.readers.reading import Reader
from l01bench.data.readers.sparse_encoder import SparseEncoder
from l01bench.errors import InputError
from l01bench.model.functions import KernelSum, Linear, Predictor, Quadratic, Separate, Trees
from l01bench.model.model import Model
from l01bench.system.atomic_write import write_whole
from l01bench.system.paths import expanded

MODEL_FORMAT = 1
MODEL_FILE = "model.zip"
_RECORDS: dict[str, Any] = {
    kind.__name__: kind
    for kind in (
        Model, Predictor, Linear, Quadratic, KernelSum, Trees, Separate, Scaler, Reader,
        ReadOptions, TableEncoder, SparseEncoder, Context, Notation, Labels, Numbers, Dates, Levels,
        Codes,
    )
}  # fmt: skip
_COLLECTIONS: dict[str, Any] = {"dict": dict, "set": frozenset, "tuple": tuple, "texts": text_array}
_OF_TRAINING = {
    Context: ("notes", "last_read"),
    TableEncoder: ("spellings",),
    SparseEncoder: ("spellings",),
}
"""Fields that are not stored."""


def save_model(model: Model, path: Path) -> None:
    arrays: dict[str, np.ndarray] = {}
    reader = replace(model.reader, source=Path(model.reader.source).name)
    values = _as_json(replace(model, reader=reader), arrays)
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        head = {"format": MODEL_FORMAT, "l01bench": __version__, "model": values}
        archive.writestr("model.json", json.dumps(head, indent=1, allow_nan=False))
        for name, array in arrays.items():
            np.save(part := io.BytesIO(), array, allow_pickle=False)
            archive.writestr(name, part.getvalue())
    write_whole(path, content.getvalue())


def load_model(folder: str | PathLike[str]) -> Model:
    """The model that `compare` saved in this folder. The path may also be that of its file."""
    path = expanded(folder)
    if (path / "run.json").is_file() and not (path / MODEL_FILE).exists():
        raise InputError(
            f"{folder} holds no {MODEL_FILE}; `l01bench predict` or `l01bench export` trains the "
            "run's best method, and saves it there"
        )
    if not (path := path / MODEL_FILE if path.is_dir() else path).is_file():
        raise InputError(f"there is no model at {path}; `l01bench compare FILE` makes one")
    try:
        with ZipFile(path) as archive:
            head = json.loads(archive.read("model.json"))
            is_newer = head["format"] > MODEL_FORMAT
            model = None if is_newer else _checked(_from_json(head["model"], archive))
    except (
        BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, AttributeError,
        LookupError, TypeError, ValueError,
    ) as error:  # fmt: skip
        raise InputError(
            f"{path}: is damaged, or is no model of l01bench's ({type(error).__name__}: {error}); "
            "restore it, or delete it and `l01bench predict` will train it again"
        ) from None
    if model is None:
        raise InputError(
            f"{path}: is a model in format {head['format']}, and this l01bench reads up to "
            f"{MODEL_FORMAT}; upgrade it"
        )
    return model


def _checked(model: Model) -> Model:
    count, predictor = len(model.classes), model.predictor
    expected = 1 if count <= 2 else count if predictor.link == "chances" else math.comb(count, 2)
    values = predictor.functions(model.scaler(sparse.csr_matrix((1, len(model.scaler.unit)))))
    if not values.shape[1:] == predictor.intercepts.shape == (expected,):
        raise ValueError("its arrays do not fit together")
    return model


def _as_json(value: Any, arrays: dict[str, np.ndarray]) -> Any:
    if isinstance(value, np.ndarray) and value.dtype.kind in "OU":
        return {"$": "texts", "items": value.tolist()}
    if isinstance(value, np.ndarray):
        arrays[name := f"{len(arrays)}.npy"] = value
        return {"$": "array", "file": name}
    if sparse.issparse(value):
        rows = sparse.csr_matrix(value)
        parts = [rows.data, rows.indices, rows.indptr]
        return {"$": "csr", "parts": _as_json(parts, arrays), "shape": rows.shape}
    if type(value) in _RECORDS.values():
        stored = {name: _as_json(each, arrays) for name, each in _fields_of(value).items()}
        return {"$": type(value).__name__, **stored}
    if isinstance(value, dict):
        return {"$": "dict", "items": _as_json([list(item) for item in value.items()], arrays)}
    if isinstance(value, frozenset):
        return {"$": "set", "items": sorted(value)}
    if isinstance(value, tuple):
        return {"$": "tuple", "items": _as_json(list(value), arrays)}
    if isinstance(value, list):
        return [_as_json(each, arrays) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return {"$": "float", "text": str(value)}
    return value.item() if isinstance(value, np.generic) else value


def _fields_of(record: Any) -> dict[str, Any]:
    names = [each.name for each in fields(record)] if is_dataclass(record) else record._fields
    left_out = _OF_TRAINING.get(type(record), ())
    found = {name: getattr(record, name) for name in names if name not in left_out}
    if isinstance(record, TableEncoder):
        numeric = (name for name, coding in record.codings.items() if coding == Numbers())
        found["codes"] = {name: codes for name in numeric if (codes := record.codes(name))}
    if isinstance(record, ReadOptions) and record.missing is MISSING:
        del found["missing"]
    return found


def _from_json(value: Any, archive: ZipFile) -> Any:
    if isinstance(value, list):
        return [_from_json(each, archive) for each in value]
    if not isinstance(value, dict):
        return value
    kind = value["$"]
    given = {name: _from_json(each, archive) for name, each in value.items() if name != "$"}
    if kind == "array":
        return np.load(io.BytesIO(archive.read(given["file"])), allow_pickle=False)
    if kind == "csr":
        rows = sparse.csr_matrix(tuple(given["parts"]), shape=tuple(given["shape"]))
        rows.check_format()
        return rows
    if kind == "float":
        return float(given["text"])
    if kind in _COLLECTIONS:
        return _COLLECTIONS[kind](given["items"])
    if kind == "TableEncoder":
        given["codes"] = given["codes"].get
    return _RECORDS[kind](**given)
