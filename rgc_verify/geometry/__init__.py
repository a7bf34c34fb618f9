"""From coordinates to contacts and pins."""
