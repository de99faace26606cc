"""Getting one request to the projector, and its own reply back.

`sender` lets one request out at a time, when `pacing`, `late_replies` and
`spare_replies` allow it.
`connection` opens the link and decodes what arrives, and `trace` records it.
`raw_reply` collects the answer to a typed command.
`transport` moves the bytes, with the help of `tcp` and `open_errors`.
"""
