"""Queries for the paths that a whole room takes at once.

Django spends several times as long on writing a small query's SQL as the database does on answering it.
"""

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache, partial
from operator import itemgetter
from typing import Any, Generic, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Expression, Field, Model, QuerySet
from django.db.models.query import (
    FlatValuesListIterable,
    ModelIterable,
    ValuesListIterable,
    get_related_populators,
)

Row = TypeVar("Row")
_RowMaker = Callable[[Sequence[Any]], Any]

_ROW_MAKERS: dict[type, _RowMaker] = {
    FlatValuesListIterable: itemgetter(0),
    ValuesListIterable: tuple,
}

MAX_SHAPES = 64  # a list of another length needs other SQL
MAX_PARAMETERS = 30_000  # below the limits of both databases


class CompiledQuery(Generic[Row]):
    """`CompiledQuery(lambda pk: Run.objects.filter(pk=pk))(7)` gives that query's rows, and writes its SQL only once.

    An argument is an integer, a text or a list of integers. The function must only filter by it, so that an empty list
    matches nothing. Rows are models, without annotations, or those of `values_list`.
    """

    def __init__(self, build: Callable[..., QuerySet[Any, Row]]) -> None:
        self._build = build
        self._compile = lru_cache(MAX_SHAPES)(self._compile_anew)

    def __call__(self, *arguments: int | str | Collection[int]) -> list[Row]:
        lists = [[each] if isinstance(each, int | str) else list(each) for each in arguments]
        shape = tuple(None if isinstance(each, int | str) else len(each) for each in arguments)
        if 0 in shape:
            return []
        query = self._compile(shape)
        values = [
            lists[each.argument][each.item] if isinstance(each, _Slot) else each for each in query.parameters
        ]
        with connections[DEFAULT_DB_ALIAS].cursor() as cursor:
            cursor.execute(query.sql, values)
            rows = cursor.fetchall()
        return [query.make_row(row) for row in query.convert(rows)]

    def first(self, *arguments: int | str) -> Row | None:
        """For a query with one row at most. An ID from an address may be too large for any row to have it."""
        if any(isinstance(each, int) and abs(each) >= 2**63 for each in arguments):
            return None
        return next(iter(self(*arguments)), None)

    def _compile_anew(self, shape: tuple[int | None, ...]) -> "_Compiled":
        slots = [
            _Slot(argument, 0) if length is None else [_Slot(argument, item) for item in range(length)]
            for argument, length in enumerate(shape)
        ]
        return _Compiled(self._build(*slots))


class _Compiled:
    """All that Django works out anew each time it runs a query. Threads share it, and only read it."""

    def __init__(self, template: QuerySet[Any, Any]) -> None:
        compiler: Any = template.query.get_compiler(DEFAULT_DB_ALIAS)
        self.sql, self.parameters = compiler.as_sql()
        converters = compiler.get_converters([column for column, *_sql in compiler.select])
        self.convert = partial(compiler.apply_converters, converters=converters)
        kind = template._iterable_class
        self.make_row: _RowMaker = _model_maker(compiler) if kind is ModelIterable else _ROW_MAKERS[kind]


def _model_maker(compiler: Any) -> Callable[[Sequence[Any]], Model]:
    model, positions = compiler.klass_info["model"], compiler.klass_info["select_fields"]
    own = slice(positions[0], positions[-1] + 1)
    names = [column.target.attname for column, *_sql in compiler.select[own]]
    # The stubs describe Django 6.
    related = get_related_populators(compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS)  # type: ignore[call-arg]

    def make(row: Sequence[Any]) -> Model:
        instance: Model = model.from_db(DEFAULT_DB_ALIAS, names, row[own])
        for populator in related:
            populator.populate(row, instance)
        return instance

    return make


class _Slot(Expression):
    def __init__(self, argument: int, item: int) -> None:
        super().__init__(output_field=Field())
        self.argument, self.item = argument, item

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        return "%s", [self]


def write_rows(rows: Sequence[Model], update: Sequence[str] = ()) -> None:
    """A quicker `bulk_create` of one model's rows, which does not read new IDs back.

    With `update`, the rows exist already, and these fields of theirs are written.
    """
    connection, meta = connections[DEFAULT_DB_ALIAS], rows[0]._meta
    quote = connection.ops.quote_name
    fields = [field for field in meta.concrete_fields if update or not field.primary_key]
    head = f"INSERT INTO {quote(meta.db_table)} ({', '.join(quote(str(field.column)) for field in fields)}) VALUES "
    tail = ""
    if update:
        columns = [quote(str(field.column)) for field in fields if field.name in update]
        tail = " ON CONFLICT (id) DO UPDATE SET " + ", ".join(f"{name} = EXCLUDED.{name}" for name in columns)
    marks, step = f"({', '.join(['%s'] * len(fields))})", MAX_PARAMETERS // len(fields)
    with connection.cursor() as cursor:
        for start in range(0, len(rows), step):
            chunk = rows[start : start + step]
            values = [
                field.get_db_prep_save(getattr(row, field.attname), connection)
                for row in chunk
                for field in fields
            ]
            cursor.execute(head + ", ".join([marks] * len(chunk)) + tail, values)
