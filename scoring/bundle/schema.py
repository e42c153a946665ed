"""Frozen dataclasses to JSON values and back. Reading checks every value against its annotation."""

import dataclasses
import math
import re
import types
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, Literal, TypeVar, get_args, get_origin, get_type_hints

T = TypeVar("T")
Reader = Callable[[Any], Any]

MAX_TEXT = 10_000
MAX_DEPTH = 12
LARGEST_NUMBER = 1e100
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")  # databases and UTF-8 refuse these


class SchemaError(ValueError):
    pass


def to_json(value: Any) -> Any:
    """`value`, a dataclass, mapping or array, as plain data. For `json.dumps(default=...)`."""
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return dict(value) if isinstance(value, Mapping) else value.tolist()


def from_json(kind: type[T], value: Any) -> T:
    """The parsed JSON `value` as the type `kind`. Raises SchemaError.

    Fields that this release does not know are skipped, and missing ones may default.
    """
    annotation: Any = kind
    result: T = _reader(annotation)(value)
    return result


def _require(holds: bool, expected: str) -> None:
    if not holds:
        raise SchemaError(f"expected {expected}")


@cache
def _reader(kind: Any) -> Reader:
    origin, arguments = get_origin(kind), get_args(kind)
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        return _dataclass_reader(kind)
    if origin is tuple:
        return _tuple_reader(arguments)
    if origin is Mapping:
        return _mapping_reader(_reader(arguments[1]))
    if origin is types.UnionType:
        return _union_reader([_reader(argument) for argument in arguments])
    if origin is Literal:
        return _checked(lambda value: value in arguments, f"one of {arguments}")
    return {str: _text, float: _number, Any: _anything}.get(kind) or _checked(
        lambda value: type(value) is kind, kind.__name__
    )


def _checked(test: Callable[[Any], bool], expected: str) -> Reader:
    def read(value: Any) -> Any:
        _require(test(value), expected)
        return value

    return read


def _text(value: Any) -> Any:
    _require(type(value) is str and len(value) <= MAX_TEXT and not _UNSTORABLE.search(value), "text")
    return value


def _number(value: Any) -> Any:
    _require(type(value) in (int, float) and abs(value) < LARGEST_NUMBER and math.isfinite(value), "a number")
    return value


def _anything(value: Any, depth: int = 0) -> Any:
    _require(depth < MAX_DEPTH, "less nesting")
    if isinstance(value, dict):
        return {_text(key): _anything(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list):
        return [_anything(item, depth + 1) for item in value]
    if value is None or isinstance(value, bool):
        return value
    return _text(value) if isinstance(value, str) else _number(value)


def _dataclass_reader(kind: type) -> Reader:
    readers = {name: _reader(hint) for name, hint in get_type_hints(kind).items()}

    def read(value: Any) -> Any:
        _require(type(value) is dict, "an object")
        fields = {}
        for name in readers.keys() & value.keys():
            try:
                fields[name] = readers[name](value[name])
            except SchemaError as error:
                raise SchemaError(f"{name}: {error}") from None
        try:
            return kind(**fields)
        except TypeError:
            raise SchemaError(f"incomplete {kind.__name__}") from None

    return read


def _tuple_reader(arguments: tuple[Any, ...]) -> Reader:
    repeats = arguments[-1] is ...
    readers = [_reader(argument) for argument in arguments if argument is not ...]

    def read(value: Any) -> Any:
        _require(type(value) is list and (repeats or len(value) == len(readers)), "a list")
        if repeats:
            return tuple(map(readers[0], value))
        return tuple(reader(item) for reader, item in zip(readers, value, strict=True))

    return read


def _mapping_reader(read_item: Reader) -> Reader:
    def read(value: Any) -> Any:
        _require(type(value) is dict, "an object")
        return {_text(key): read_item(item) for key, item in value.items()}

    return read


def _union_reader(readers: list[Reader]) -> Reader:
    def read(value: Any) -> Any:
        for reader in readers[:-1]:
            try:
                return reader(value)
            except SchemaError:
                continue
        return readers[-1](value)

    return read
