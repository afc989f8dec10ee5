"""A roster made by hand in a spreadsheet: read it, judge it, and keep it as a draft or as history."""
