"""The examples in the docstrings of `plans` and `analysis` run, and give what they show."""

import doctest
import pkgutil
from importlib import import_module

import pytest

import analysis
import plans


def module_names(package):
    inside = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    return [package.__name__, *(module.name for module in inside)]


@pytest.mark.parametrize("name", [*module_names(plans), *module_names(analysis)])
def test_examples_give_what_they_show(name):
    assert doctest.testmod(import_module(name), verbose=False).failed == 0
