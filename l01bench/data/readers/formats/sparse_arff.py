"""ARFF whose rows stay sparse, since as a table they might not fit in memory."""

import math
from array import array
from itertools import accumulate

import numpy as np
from scipy import sparse

from l01bench.data.readers.cells import Notation, key
from l01bench.data.readers.column import Column, fault, shown
from l01bench.data.readers.formats.arff import Arff, Attribute, as_declared, value_of
from l01bench.data.readers.formats.svmlight import SvmlightRows
from l01bench.errors import InputError


def sparse_rows(file: Arff, label: int, features: list[int], gaps: frozenset[str]) -> SvmlightRows:
    """The features, numeric or nominal, are numbered from 1 as LIBSVM text's are.

    A nominal one has a feature for each value but the first, which ARFF takes for zero.
    """
    attributes, source = file.attributes, file.source
    levels = {
        index: {value_of(level): k for k, level in enumerate(declared)}
        for index in features
        if (declared := attributes[index].levels)
    }
    widths = {index: max(1, len(attributes[index].levels or ()) - 1) for index in features}
    firsts = dict(zip(features, accumulate(widths.values(), initial=1), strict=False))
    notation = Notation(missing=gaps).among_numbers()
    values, indices, starts, labels, lines = array("d"), array("i"), [0], [], []
    for line, row in file.rows():
        cells = row if isinstance(row, dict) else dict(enumerate(row))
        for index, cell in cells.items():
            if (first := firsts.get(index)) is None:
                continue
            text = value_of(cell) if index in levels or not cell[-1:].isdigit() else cell
            if not text or (gaps and key(text) in gaps):
                indices.extend(range(first, first + widths[index]))
                values.extend([math.nan] * widths[index])
            elif index not in levels:
                indices.append(first)
                values.append(_number(text, notation, attributes[index], source, line))
            elif text not in levels[index]:
                raise _refusal(text, attributes[index], source, line, "a declared value")
            elif place := levels[index][text]:
                indices.append(first + place - 1)
                values.append(1.0)
        starts.append(len(values))
        labels.append(cells.get(label, attributes[label].zero))
        lines.append(line)
    if not lines:
        raise InputError(f"{source}: has no rows of data")
    shape = len(lines), 1 + sum(widths.values())
    matrix = sparse.csr_matrix((np.array(values), np.array(indices), starts), shape)
    matrix.sort_indices()
    matrix.eliminate_zeros()
    column = Column.of(source, attributes[label].name, labels, np.array(lines))
    return SvmlightRows(as_declared(column, attributes[label], gaps, file.notes), matrix, False)


def _number(text: str, notation: Notation, attribute: Attribute, source: str, line: int) -> float:
    number = notation.number(text)
    if number in notation.sentinels or (number is None and notation.is_missing(text)):
        return math.nan
    if number is None or math.isinf(number):
        raise _refusal(text, attribute, source, line, "a finite number")
    return number


def _refusal(text: str, attribute: Attribute, source: str, line: int, wanted: str) -> InputError:
    return fault(source, line, f"{shown(text)} in column {shown(attribute.name)} is not {wanted}")
