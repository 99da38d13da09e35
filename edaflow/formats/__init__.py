"""One file a format: text to model, and back. `catalogue` lists them and tells them apart."""
