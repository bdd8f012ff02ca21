"""The minimal automaton of a formula, as tables that any framework can index."""

from .machine import Automaton, automaton

__all__ = ["Automaton", "automaton"]
