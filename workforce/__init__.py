"""The company: its stations, employees and accounts."""
