"""One network in, one result out. `methods` has the table of what each method needs and gives."""
