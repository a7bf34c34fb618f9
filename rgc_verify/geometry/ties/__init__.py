"""From the contacts of rigid bodies to the ties of beams, which also feel where they are held."""
