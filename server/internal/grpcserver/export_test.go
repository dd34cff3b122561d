package grpcserver

var TransportOptions = transportOptions
