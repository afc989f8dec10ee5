"""Spreadsheets as people save them: bytes → sheets (`files`) → a table (`tables`) → saved records (`importing`)."""
