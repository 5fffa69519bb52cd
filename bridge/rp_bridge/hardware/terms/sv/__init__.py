"""Equations about `sv::svtv-run` and `svl::svl-run`."""
