"""Reading result files with plain h5py, as their users do."""

import time

import h5py
import numpy as np


def contents(path):
    """Every dataset by name, as bytes or texts, so that equal means equal to the last bit."""
    found = {}

    def visit(name, item):
        if isinstance(item, h5py.Dataset):
            is_text = h5py.check_string_dtype(item.dtype)
            found[name] = list(item.asstr()[:]) if is_text else np.asarray(item).tobytes()

    with h5py.File(path) as file:
        file.visititems(visit)
    return found


def tables(path):
    """The contents without the record of how they came about."""
    return {name: values for name, values in contents(path).items()
            if not name.startswith(("sweeps/", "state/"))}


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)
