"""Periods, runs and rosters."""
