"""The Descubes table of Nancy 3: a route is asked for with two levers, one for each end."""
