# Raise it when the features or the stored arrays change: older models are then passed over.
FORMAT = 1
