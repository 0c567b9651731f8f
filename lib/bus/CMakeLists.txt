vtr_library(bus PUBLIC vtr_bus_proto vtr_store PRIVATE PkgConfig::zmq)
