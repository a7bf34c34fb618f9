"""Theorems for the Coq proof assistant: its library, and the files that use it."""
