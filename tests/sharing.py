"""Costly pure functions, worked out once in a run of the suite for all its tests and workers."""

import hashlib
import os
import pickle
from dataclasses import fields, is_dataclass
from functools import wraps

import numpy as np
from pydantic import BaseModel


def content(value):
    """Plain data, to the last bit, of all that counts in an argument."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return value.hex()
    if isinstance(value, np.ndarray | np.generic):
        return value.shape, content(value.tolist())
    if isinstance(value, list | tuple):
        return [content(item) for item in value]
    if isinstance(value, dict):
        return content(list(value.items()))
    if isinstance(value, BaseModel):
        keys = {key: getattr(value, key) for key in type(value).model_fields}
        return type(value).__name__, sorted(value.model_fields_set), content(keys)
    if is_dataclass(value):
        keys = {own.name: getattr(value, own.name) for own in fields(value) if own.compare}
        return type(value).__name__, content(keys)
    raise TypeError(f"Say in tests/sharing.py what counts in a {type(value).__name__}.")


def shared(function, folder):
    """`function`, whose results are kept in `folder`. Each caller gets a copy of its own."""

    @wraps(function)
    def once(*arguments, **keywords):
        call = repr(content([function.__qualname__, arguments, keywords]))
        path = folder / hashlib.sha256(call.encode()).hexdigest()
        if path.exists():
            return pickle.loads(path.read_bytes())
        result = function(*arguments, **keywords)
        # Another worker must never read half a file.
        (draft := path.with_suffix(f".{os.getpid()}")).write_bytes(pickle.dumps(result))
        draft.replace(path)
        return result

    return once
