"""Linear orders of hypergraphs and circuits: MINCE, FORCE and the classical traversals."""
