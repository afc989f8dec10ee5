#!/usr/bin/env python
from knpc_dss.cli import main

if __name__ == "__main__":
    main()
