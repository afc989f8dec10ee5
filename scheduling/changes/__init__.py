"""What happens to a roster after it is made: edits, versions, cover and re-planning."""
