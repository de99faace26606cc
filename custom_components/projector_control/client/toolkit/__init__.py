"""Parsers and rows that several brands' folders use.

`lines` is the base of the text protocols' codecs. `binary` parses binary values, and
`raw` the bytes that a user has typed. `bridge` says how long an adapter may hold a
reply up. `labels` cleans the names that a unit gives its options, and `memories` builds
the rows for numbered memories.
"""
