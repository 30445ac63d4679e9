"""The models of build.py, one module a tool. Each function takes the data and returns the loaded solver."""
