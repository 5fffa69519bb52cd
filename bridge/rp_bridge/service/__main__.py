from rp_bridge.service.server import main

main()
