package grpcserver

import (
	"context"
	"net"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/peer"
)

// noteConnection lets a call close its connection. Nothing else takes an unread
// answer back from gRPC, which queues even the call's status behind it.
type noteConnection struct {
	credentials.TransportCredentials
}

type connectionInfo struct {
	credentials.AuthInfo
	conn net.Conn
}

// ServerHandshake puts the connection in the peer's AuthInfo.
func (n noteConnection) ServerHandshake(raw net.Conn) (net.Conn, credentials.AuthInfo, error) {
	conn, info, err := n.TransportCredentials.ServerHandshake(raw)
	return conn, connectionInfo{info, raw}, err
}

// takeConnection gives the peer its own AuthInfo back, for the guards to read.
func takeConnection(ctx context.Context) (_ context.Context, hangUp func()) {
	noted, _ := peer.FromContext(ctx)
	info, _ := noted.AuthInfo.(connectionInfo)
	client := *noted
	client.AuthInfo = info.AuthInfo
	return peer.NewContext(ctx, &client), func() { _ = info.conn.Close() }
}
