"""The running product under load, on private servers on loopback."""
