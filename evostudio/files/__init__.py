"""Files as people really save them: compression, encodings, tables and safe writing."""
