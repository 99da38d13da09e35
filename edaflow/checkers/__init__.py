"""Plain checks of every kind of answer. They share no code with what they check."""
