"""Where the results of many stations meet."""
