"""Rosters as Excel, CSV, PDF and calendar files."""
