"""The API's shared parts, and its routes for stations, employees and tokens."""
