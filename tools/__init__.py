"""The commands behind run.py. They are not part of the cimlib package."""
