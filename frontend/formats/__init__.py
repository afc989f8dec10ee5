"""Formats of dates and numbers, by language. The two MOMENT formats are this product's own."""
