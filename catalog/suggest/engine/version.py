"""The version of the stored model's format, kept apart so that reading it loads no NumPy."""

# Raise it when the features or the stored arrays change: older models are then ignored.
FORMAT = 1
