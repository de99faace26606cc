"""Reading a diagnostics download, and answering as the projector in it did."""
