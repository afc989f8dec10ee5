"""What employees ask for: rankings and leave."""
