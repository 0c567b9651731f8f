# A chain with its parameters, and nothing else.
steps: []
