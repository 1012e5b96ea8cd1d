"""Density dependence in each of two seasons, from two surveys a year."""

from .season_fit import Estimates, Seasons, analyse_seasons
from .season_pairs import chosen_seasons, season_names

__all__ = ["Estimates", "Seasons", "analyse_seasons", "chosen_seasons", "season_names"]
