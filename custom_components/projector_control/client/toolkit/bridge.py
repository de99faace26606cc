"""What a serial-to-network bridge or a USB adapter does to a reply."""

# It may pause in the middle of a reply. Where neither a length nor a last byte marks
# the end, only a silence of this many seconds does.
LONGEST_PAUSE = 0.4
