"""Fibres as elastic beams: their stiffness, by the force method with exact rank."""
