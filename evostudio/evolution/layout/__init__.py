"""Where and how lineages are drawn, as plain values that the canvas and pictures share."""
