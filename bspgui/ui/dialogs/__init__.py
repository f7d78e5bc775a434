"""Dialogs, one a file. None blocks: each calls back with its answer."""
