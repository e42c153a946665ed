"""What `scoring` offers says what each of its parameters is."""

import importlib
import inspect

from tests.releases.interface import public_modules

# The manual names these modules, which have no `__all__`.
WHOLLY_OFFERED = (
    "scoring.catalog",
    "scoring.hints",
    "scoring.level.advice",
    "scoring.level.file",
    "scoring.rules",
)


def offered_functions():
    for name, _path in public_modules(["scoring"]):
        module = importlib.import_module(name)
        own = [
            key
            for key, value in vars(module).items()
            if inspect.isfunction(value) and value.__module__ == name
        ]
        for value in (
            getattr(module, key) for key in getattr(module, "__all__", own * (name in WHOLLY_OFFERED))
        ):
            if inspect.isclass(value):
                # An override is described where the method is first declared.
                members = (
                    key for key in vars(value) if not any(hasattr(base, key) for base in value.__bases__)
                )
                yield from (getattr(value, key) for key in members)
            else:
                yield value


def test_every_offered_function_names_each_of_its_parameters():
    routines = (each for each in offered_functions() if inspect.isfunction(each) or inspect.ismethod(each))
    functions = {inspect.unwrap(each) for each in routines if each.__name__[0].isalpha()}
    assert len(functions) > 80
    unmentioned = {
        (function.__qualname__, parameter)
        for function in functions
        for parameter in inspect.signature(function).parameters
        if parameter not in ("self", "cls") and f"`{parameter}`" not in (function.__doc__ or "")
    }
    assert unmentioned == set()
