"""What `scoring` offers says what each of its parameters is."""

import importlib
import inspect

from tests.releases.interface import public_modules


def public_routines():
    for name, _path in public_modules(["scoring"]):
        module = importlib.import_module(name)
        for key, value in vars(module).items():
            is_own = getattr(value, "__module__", None) == name or key in vars(module).get("__all__", ())
            if key.startswith("_") or not is_own:
                continue
            if inspect.isclass(value):
                # An override is described where the method is first declared.
                own = (key for key in vars(value) if not any(hasattr(base, key) for base in value.__bases__))
                yield from (getattr(value, key, None) for key in own if not key.startswith("_"))
            else:
                yield inspect.unwrap(value)


def test_every_public_function_names_each_of_its_parameters():
    routines = (each for each in public_routines() if inspect.isfunction(each) or inspect.ismethod(each))
    functions = {each for each in routines if each.__name__ != "<lambda>"}
    assert len(functions) > 200
    unmentioned = {
        (function.__qualname__, parameter)
        for function in functions
        for parameter in inspect.signature(function).parameters
        if parameter not in ("self", "cls") and f"`{parameter}`" not in (function.__doc__ or "")
    }
    assert unmentioned == set()
