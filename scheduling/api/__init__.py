"""API routes for periods, runs, rosters and what follows from them."""
