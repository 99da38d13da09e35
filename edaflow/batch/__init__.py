"""Many pieces of work on local processes or a Dask cluster."""
