"""What holds for every public name."""

import doctest
import inspect
from importlib import import_module

import emulator
from saik3_ui._views import VIEWS
from tapes.common.results import Shown
from tests.surface import public_modules

PUBLIC = {name: getattr(module, name) for module in map(import_module, public_modules()) for name in module.__all__}


def test_every_function_describes_its_parameters_and_has_an_example():
    functions = {name: own for name, own in PUBLIC.items() if inspect.isfunction(own)}
    assert len(functions) > 30
    assert [name for name, own in functions.items() if not ("Parameters" in own.__doc__ and ">>>" in own.__doc__)] == []


def test_the_example_of_the_compiled_real_runs():
    """pytest collects the examples of Python files only."""
    example = doctest.DocTestParser().get_doctest(emulator.Real.__doc__, {}, "Real", None, None)
    failed, tried = doctest.DocTestRunner().run(example)
    assert (failed, tried > 0) == (0, True)


def test_whatever_plot_and_listing_take_has_a_view_and_shows_itself():
    for name, verb in (item for kinds in VIEWS.values() for item in kinds.items()):
        view = import_module(f"saik3_ui._verbs.{verb}.view")
        assert callable(view.charts)
        assert callable(view.listing)
        assert name == "Comparison" or issubclass(PUBLIC[name], Shown), name
