"""The only importer of python-flint."""
