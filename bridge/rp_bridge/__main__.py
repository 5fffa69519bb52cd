from rp_bridge.cli import main

main()
