"""An ARFF file whose publisher says which columns are targets and which are no features."""

from dataclasses import replace
from typing import NamedTuple

from l01bench.data.dataset import WARNING
from l01bench.data.files import FilePath, opener
from l01bench.data.readers.column import ColumnTable, shown
from l01bench.data.readers.formats.arff import Arff
from l01bench.data.readers.formats.sparse_arff import sparse_rows
from l01bench.data.readers.formats.svmlight import SvmlightRows
from l01bench.data.readers.formats.text_blocks import TextFile
from l01bench.data.readers.naming import by_name, by_name_or_index
from l01bench.data.readers.options import ReadOptions
from l01bench.errors import InputError
from l01bench.wording import listed


class Roles(NamedTuple):
    targets: list[str]
    ignored: list[str]
    is_sparse: bool


def open_published(
    path: FilePath, roles: Roles, label: str | int | None, options: ReadOptions, notes: list[str]
) -> tuple[ColumnTable | SvmlightRows, str | None, ReadOptions]:
    """The columns that may be used, with the label and the options that fit what is left."""
    text = TextFile(opener(path), source := str(path), options.encoding)
    file = Arff(text.whole(), source)
    notes += text.notes
    names = [attribute.name for attribute in file.attributes]
    targets, ignored = _among(roles.targets, names), _among(roles.ignored, names)
    counted = [name for name in names if name not in ignored or name in targets]

    def name_of(column: object) -> str:
        """An index does not count the ignored columns."""
        is_name = isinstance(column, str) and by_name(column, names)
        return is_name or by_name_or_index(column, counted, source)

    if roles.is_sparse and label in (0, "0", "label") and label not in names:
        label = None  # how LIBSVM text's one label is named
    chosen = _default_label(roles, targets, source, notes) if label is None else name_of(label)
    keep, categorical, drop = (
        tuple(map(name_of, columns))
        for columns in (options.keep, options.categorical, options.drop)
    )
    group = name_of(options.group) if options.has_group else options.group
    wanted, left_out = {chosen, group, *keep, *categorical}, set[str]()
    others = targets if len(targets) > 1 else []
    for what, columns in (("other targets", others), ("ids and ignored columns", ignored)):
        if gone := [name for name in columns if name not in wanted]:
            notes.append(f"Left out the set's {what}: {listed(list(map(shown, gone)))}.")
            left_out.update(gone)
    if len(targets) == 1 and not {*wanted, *left_out, *drop} & set(targets):
        notes.append(
            f"{WARNING}the set's usual target, {shown(targets[0])}, is a feature. If it is known "
            "only with the label, list it in `drop`."
        )

    unused = {chosen, *left_out, *drop}
    features = {i: each for i, each in enumerate(file.attributes) if each.name not in unused}
    needs_table = keep or categorical or options.has_group or not features
    are_plain = all(each.is_numeric or each.levels for each in features.values())
    if roles.is_sparse and chosen and are_plain and not needs_table:
        rows = sparse_rows(file, names.index(chosen), list(features), options.own_gaps)
        notes += [f"The label is {shown(chosen)}, and the rows stay sparse.", *file.notes]
        return rows, None, replace(options, drop=())
    table = file.table(options.own_gaps)
    notes += table.notes
    table = replace(table, columns=[c for c in table.columns if c.name not in left_out], notes=[])
    if not table.columns:
        raise InputError(f"{source}: needs a label and at least one other column")
    drop = tuple(name for name in drop if name not in left_out)
    options = replace(options, keep=keep, categorical=categorical, drop=drop, group=group)
    return table, chosen, options


def _among(stated: list[str], names: list[str]) -> list[str]:
    """In the file's order. One entry may be several names, with commas between them."""
    known = set(names)
    parts = (part for each in stated for part in ([each] if each in known else each.split(",")))
    found = {part if part in known else by_name(part.strip(" '\""), names) for part in parts}
    return [name for name in names if name in found]


def _default_label(roles: Roles, targets: list[str], source: str, notes: list[str]) -> str | None:
    if roles.targets and not targets:
        raise InputError(
            f"{source}: has no column {shown(roles.targets[0])}, which is said to be its target; "
            "name the label with `label`"
        )
    if len(targets) > 1:
        notes.append(
            f"{WARNING}the set has {len(targets):,} targets, and the last, {shown(targets[-1])}, "
            "was taken for the label. Name another with `label`."
        )
    return targets[-1] if targets else None
