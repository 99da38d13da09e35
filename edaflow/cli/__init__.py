"""One file a command. Only this package prints, exits or handles signals."""
