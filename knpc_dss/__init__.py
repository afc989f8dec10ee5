"""The project: settings, addresses, the knpc-dss command and its launcher."""
