"""The Python interface of a release: each public module's own names, with the parameters of whatever can be called."""

import ast
import importlib
import inspect
from pathlib import Path

LIBRARIES = ("scoring", "leaderboard")


def parameters(value):
    """Each as `name`, `name=` if it has a default, and with `*` before it if it must be named."""
    try:
        signature = inspect.signature(value)
    except (TypeError, ValueError):
        return None
    return [
        "*" * (each.kind == each.KEYWORD_ONLY) + name + "=" * (each.default is not each.empty)
        for name, each in signature.parameters.items()
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def public_modules(packages=LIBRARIES):
    for package in packages:
        folder = Path(importlib.import_module(package).__file__).parent
        for path in sorted(folder.rglob("*.py")):
            parts = [
                part for part in path.relative_to(folder.parent).with_suffix("").parts if part != "__init__"
            ]
            if not any(part.startswith("_") or part == "migrations" for part in parts):
                yield ".".join(parts), path


def _defined_in(path):
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names = [each.id for target in targets for each in ast.walk(target) if isinstance(each, ast.Name)]
            # At run time an `__all__` also holds the names that have moved away.
            yield from ast.literal_eval(node.value) if names == ["__all__"] else names
        elif isinstance(node, ast.ImportFrom):
            yield from (alias.name for alias in node.names if alias.asname == alias.name)


def _is_ours(value):
    is_callable = inspect.isfunction(value) or inspect.ismethod(value) or inspect.isclass(value)
    return is_callable and value.__module__.partition(".")[0] in LIBRARIES


def describe():
    """By `module:name` and `module:Class.member`."""
    found = {}
    for module_name, path in public_modules():
        module = importlib.import_module(module_name)
        found[f"{module_name}:__name__"] = None
        for name in sorted(set(_defined_in(path))):
            if name.startswith("_"):
                continue
            value = getattr(module, name)
            found[f"{module_name}:{name}"] = parameters(value) if _is_ours(value) else None
            if inspect.isclass(value) and value.__module__ == module_name:
                members = {each: getattr(value, each) for each in vars(value) if not each.startswith("_")}
                for member, part in members.items():
                    found[f"{module_name}:{name}.{member}"] = parameters(part) if _is_ours(part) else None
    return found
