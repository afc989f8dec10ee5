"""What employees ask of a scheduler: leave and swaps."""
