"""Loose tables, as people save them.

`from_text` and `from_arrays` make `rows`; `recognise` finds where the data starts and, with
`column_roles`, what each column is; `to_network` reads the `cell_values` as rods or contacts.
"""
