"""Bring a user's functions to other processes, though ``pickle`` refuses lambdas."""

from __future__ import annotations

import pickle
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from typing import Any, Generic, TypeVar, cast
from uuid import uuid4
from weakref import WeakValueDictionary

from sage.misc.lazy_import import LazyImport

from . import local

_Contents = TypeVar("_Contents")


class _Held:
    """A parcel's contents, in a box to which a weak reference can point."""

    def __init__(self, contents: object) -> None:
        self.contents = contents


_held: WeakValueDictionary[str, _Held] = WeakValueDictionary()  # by the key of the parcel


class Parcel(Generic[_Contents]):
    """An argument of a task that holds a user's code. Make it before the workers start.

    A child forked from this process has the contents already, so they need not pickle. Any other
    process gets them from cloudpickle, and unpacks them only in the child that runs the task.
    ``name`` is what an error calls them.
    """

    def __init__(self, contents: _Contents, name: str, executor: object) -> None:
        self._key, self._name = uuid4().hex, name
        self._held = _held[self._key] = _Held(contents)
        forks_here = executor is None or isinstance(executor, ThreadPoolExecutor)
        is_inherited = forks_here and not local._STARTS_AFRESH
        self._pickled = b"" if is_inherited else _pickled(contents, name)

    def __getstate__(self) -> dict[str, object]:
        return {key: value for key, value in vars(self).items() if key != "_held"}

    def open(self) -> _Contents:
        """Return the contents."""
        if self._key not in _held:
            try:
                self._held = _held[self._key] = _Held(pickle.loads(self._pickled))
            except Exception as error:
                raise RuntimeError(
                    f"a worker cannot load {self._name} ({type(error).__name__}: {error}); give "
                    "every worker the same Python, and the modules that it uses"
                ) from error
        return cast(_Contents, _held[self._key].contents)


def _pickled(contents: object, name: str) -> bytes:
    """Return a pickle that holds the code of any function that cannot be imported."""
    try:
        from cloudpickle import CloudPickler as Base

        cure = "make what cannot be pickled inside the function"
    except ImportError:
        Base, cure = pickle.Pickler, "install cloudpickle, which can send lambdas"

    class Pickler(Base):
        def reducer_override(self, value: Any) -> object:
            if isinstance(value, LazyImport):  # as many names at Sage's prompt are
                return _itself, (value._get_object(),)
            if Base is pickle.Pickler:
                return NotImplemented
            return super().reducer_override(value)

    file = BytesIO()
    try:
        Pickler(file).dump(contents)
    except Exception as error:
        raise TypeError(
            f"{name} cannot be sent to the workers ({type(error).__name__}: {error}); {cure}"
        ) from error
    return file.getvalue()


def _itself(value: object) -> object:
    return value
