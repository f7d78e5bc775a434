"""Networks, solvers and exports. Nothing here imports Qt."""
