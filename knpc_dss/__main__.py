from knpc_dss.cli import main

main()
