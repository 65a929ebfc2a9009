"""The speed benchmark: Nearish beside its peers."""
