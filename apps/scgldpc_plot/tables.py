"""The rows of a result file, with their curves."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Curve = dict[str, Array]


@dataclass
class Row:
    values: dict[str, Any]
    parameters: list[str]
    curves: dict[str, Curve]

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def has(self, name: str) -> bool:
        return name in self.values and bool(np.isfinite(self.values[name]))

    def key(self, names: Iterable[str]) -> tuple[Any, ...]:
        return tuple(self.values.get(name) for name in names)


Results = defaultdict[str, list[Row]]


def read_columns(group: h5py.Group) -> Curve:
    return {name: item.asstr()[:] if h5py.check_string_dtype(item.dtype) else item[:]
            for name, item in group.items() if isinstance(item, h5py.Dataset)}


def read_table(group: h5py.Group) -> list[Row]:
    columns = {name: values.tolist() for name, values in read_columns(group).items()}
    parameters = group.attrs["parameters"].split()
    rows = [Row(dict(zip(columns, values)), parameters, {}) for values in zip(*columns.values())]
    for name, item in group.items():
        if isinstance(item, h5py.Group):
            curve = read_columns(item)
            owners, starts, lengths = np.unique(
                curve["table_row"], return_index=True, return_counts=True)
            for owner, start, length in zip(owners, starts, lengths):
                rows[owner].curves[name] = {
                    column: values[start:start + length] for column, values in curve.items()}
    return rows


def tell_namesakes_apart(rows: list[Row]) -> None:
    ids = defaultdict(set)
    for row in rows:
        ids[row["ensemble"]].add(row["ensemble_id"])
    for row in rows:
        if len(ids[row["ensemble"]]) > 1:
            row.values["ensemble"] += f" ({row['ensemble_id'][:10]})"


def read_results(path: str, ensembles: str | None) -> Results:
    """The rows of each analysis. A name in `ensembles` may itself hold a comma."""
    results: Results = defaultdict(list)
    with h5py.File(path, locking=False) as file:
        for name, group in file.items():
            if group.attrs.get("parameters"):
                results[name] = [
                    row for row in read_table(group)
                    if not ensembles or f",{row['ensemble']},".lower() in f",{ensembles},".lower()]
    tell_namesakes_apart([row for rows in results.values() for row in rows])
    return results


def column(rows: list[Row], name: str) -> Array:
    return np.array([row[name] for row in rows])
