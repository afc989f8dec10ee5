"""API routes for preferences and leave."""
