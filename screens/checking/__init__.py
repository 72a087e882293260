"""The review sheet, the findings of a whole catalogue, and the automaton."""
