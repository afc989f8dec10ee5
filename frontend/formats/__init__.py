"""Where Kuwait writes numbers and dates otherwise than Django's formats for the language."""
