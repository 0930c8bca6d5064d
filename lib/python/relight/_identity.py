"""What a resumed comparison knows a contestant's plug-ins by: their code, and the data it reaches.

The user's own classes and functions are followed through their attributes, defaults, closures and
the globals and imports that they name. Other objects count as pickle would store them, so trained
weights do. A class of an installed package counts by its name and that package's version.
"""

import contextlib
import dis
import hashlib
import sys
import types
from collections.abc import Iterator
from pathlib import Path
from sysconfig import get_path
from typing import Any

# Python's bookkeeping, which can differ between two definitions of one class.
_INCIDENTAL = {
    *("__dict__", "__weakref__", "__doc__", "__module__", "__firstlineno__", "__slotnames__"),
    *("__annotations__", "__annotate_func__", "__annotations_cache__", "_abc_impl"),
}

_ATTRIBUTE_READS = {"LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM"}

# By the hash that a comparison left plug-ins with: the identity that they went in with.
_earlier: dict[str, str] = {}


@contextlib.contextmanager
def identity_of(plugins: object) -> Iterator[str]:
    """What plug-ins change within the block, such as a counter or a cache, leaves them the same."""
    digest = _digest(plugins)
    identity = _earlier.get(digest, digest)
    try:
        yield identity
    finally:
        _earlier.setdefault(_digest(plugins), identity)


def _digest(root: object) -> str:
    digest = hashlib.sha256()
    seen: dict[int, tuple[int, object]] = {}  # Holding each object keeps its id its own.
    waiting = [root]
    while waiting:
        value = waiting.pop()
        if value is None or type(value) in (bool, int, float, complex, str):
            text = ascii(value)
        elif isinstance(value, bytes | bytearray):
            text = hashlib.sha256(value).hexdigest()
        elif id(value) in seen:
            text = f"again {seen[id(value)][0]}"
        else:
            if not isinstance(value, tuple | frozenset):  # Python shares equal ones as it likes.
                seen[id(value)] = len(seen), value
            parts = _parts(value)
            text = f"{type(value).__name__} of {len(parts)}"
            waiting += parts
        digest.update(text.encode() + b"\n")
    return digest.hexdigest()


def _parts(value: Any) -> list[object]:
    if type(value) in (list, tuple):
        return list(value)
    if type(value) in (dict, types.MappingProxyType):
        return list(value.items())
    if isinstance(value, set | frozenset):
        return sorted(value, key=repr)  # Their own order differs between processes.
    if isinstance(value, types.ModuleType):
        return [value.__name__]
    if isinstance(value, types.CodeType):
        return [value.co_code, value.co_consts, value.co_names]
    if isinstance(value, types.FunctionType):
        return _function_parts(value)
    if isinstance(value, staticmethod | classmethod):
        return [value.__func__]
    if isinstance(value, property):
        return [value.fget]
    if isinstance(value, type):
        return _class_parts(value)
    try:
        stored = value.__reduce_ex__(4)
    except Exception:  # An open file, a lock, or whatever else pickle cannot store.
        return [type(value)]
    if isinstance(stored, str):  # A name, as of a function behind functools.cache.
        return [stored, getattr(value, "__wrapped__", None)]
    return [list(part) if isinstance(part, Iterator) else part for part in stored]


def _class_parts(kind: type) -> list[object]:
    if _is_installed(kind.__module__):
        package = sys.modules.get(kind.__module__.partition(".")[0])
        return [kind.__module__, kind.__qualname__, str(getattr(package, "__version__", ""))]
    return [kind.__bases__, *(item for item in vars(kind).items() if item[0] not in _INCIDENTAL)]


def _function_parts(function: types.FunctionType) -> list[object]:
    parts: list[object] = [function.__code__, function.__defaults__, function.__kwdefaults__]
    for cell in function.__closure__ or ():
        with contextlib.suppress(ValueError):  # It is empty.
            parts.append(cell.cell_contents)
    if _is_installed(function.__globals__.get("__name__", "")):
        return parts
    steps = list(_instructions(function.__code__))
    names = [step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")]
    attributes = [step.argval for step in steps if step.opname in _ATTRIBUTE_READS]
    parts += _own_imports(steps, function.__globals__.get("__package__"))
    parts += [function.__globals__[name] for name in names if name in function.__globals__]
    followed = set()
    for part in parts:  # It grows, for a module within a module.
        is_own_module = isinstance(part, types.ModuleType) and not _is_installed(part.__name__)
        if is_own_module and id(part) not in followed:
            followed.add(id(part))
            parts.extend(vars(part)[name] for name in attributes if name in vars(part))
    return parts


def _own_imports(steps: list[dis.Instruction], package: str | None) -> list[types.ModuleType]:
    """The user's modules that a function imports as it runs."""
    steps = [step for step in steps if step.opname != "EXTENDED_ARG"]
    modules = []
    for level, wanted, step in zip(steps, steps[1:], steps[2:], strict=False):
        if step.opname != "IMPORT_NAME":
            continue
        # One that fails here fails the run too, and is reported there.
        with contextlib.suppress(Exception):
            place = {"__package__": package}
            modules.append(__import__(step.argval, place, None, wanted.argval, level.argval))
    return [module for module in modules if not _is_installed(module.__name__)]


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)


def _is_installed(module: str) -> bool:
    if module.partition(".")[0] in {"relight", *sys.builtin_module_names}:
        return True
    path = Path(getattr(sys.modules.get(module), "__file__", None) or "")
    in_packages = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return module != "__main__" and (in_packages or path.is_relative_to(get_path("stdlib")))
