"""Users' own algorithms. Each runs in a process of its own, so that nothing it does can end a comparison.

A function travels by cloudpickle to api/function_server.py. Forking would leave it without our threads, and
does not exist on Windows.
"""
