"""One module for each group of pages, with the API that they use."""
