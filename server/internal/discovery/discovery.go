// Package discovery announces the Wyoming port by multicast DNS, over IPv4.
//
// A Home Assistant that is already running asks for nothing, so the port must be
// announced unasked, which hashicorp/mdns does not do.
package discovery

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"net"
	"net/netip"
	"os"
	"sync"
	"time"

	"golang.org/x/net/ipv4"
)

const (
	// RFC 6762 has a service announced twice, and no record sent more than once a second.
	announcements = 2
	spacing       = time.Second
	packetBytes   = 9000
)

var group = &net.UDPAddr{IP: net.IPv4(224, 0, 0, 251), Port: 5353}

// Announcer answers on the networks from which a listener can be reached.
type Announcer struct {
	links []link
}

type link struct {
	service
	conn  *ipv4.PacketConn
	index int
}

// Open joins the networks, and sends nothing until Run.
func Open(listening net.Addr) (*Announcer, error) {
	tcp, ok := listening.(*net.TCPAddr)
	if !ok {
		return nil, errors.New("only a TCP address can be announced")
	}
	interfaces, err := net.Interfaces()
	if err != nil {
		return nil, err
	}
	host, _ := os.Hostname() // The address alone still tells servers apart.
	a := &Announcer{}
	for _, network := range interfaces {
		ip, reachable := addressOn(network, tcp.IP)
		if !reachable {
			continue
		}
		s := service{address: netip.AddrPortFrom(ip, uint16(tcp.Port))}
		s.label = fmt.Sprintf("caesura-%08x", crc32.ChecksumIEEE([]byte(host+s.address.String())))
		conn, err := join(&network)
		if err != nil {
			a.Close()
			return nil, fmt.Errorf("%s: %w", network.Name, err)
		}
		a.links = append(a.links, link{s, conn, network.Index})
	}
	if len(a.links) == 0 {
		return nil, fmt.Errorf("%v is on no IPv4 network with multicast: listen on one that Home Assistant can reach", listening)
	}
	return a, nil
}

func addressOn(network net.Interface, listening net.IP) (netip.Addr, bool) {
	const needed = net.FlagUp | net.FlagMulticast
	addresses, _ := network.Addrs() // One that cannot be read is not used.
	for _, address := range addresses {
		own, ok := address.(*net.IPNet)
		if ok && network.Flags&needed == needed && (listening.IsUnspecified() || listening.Equal(own.IP)) && own.IP.To4() != nil {
			return netip.AddrFromSlice(own.IP.To4())
		}
	}
	return netip.Addr{}, false
}

func join(network *net.Interface) (*ipv4.PacketConn, error) {
	udp, err := net.ListenMulticastUDP("udp4", network, group)
	if err != nil {
		return nil, err
	}
	conn := ipv4.NewPacketConn(udp)
	_ = conn.SetControlMessage(ipv4.FlagInterface, true) // Without it, each network answers for all.
	// Home Assistant may be on this machine.
	if err := errors.Join(conn.SetMulticastLoopback(true), conn.SetMulticastTTL(255)); err != nil {
		return nil, errors.Join(err, udp.Close())
	}
	return conn, nil
}

// Run announces and answers until ctx ends, then withdraws and closes.
func (a *Announcer) Run(ctx context.Context) {
	var running sync.WaitGroup
	for _, l := range a.links {
		asked := make(chan struct{}, 1)
		running.Go(func() { l.listen(asked) })
		running.Go(func() { l.answer(ctx, asked) })
	}
	running.Wait()
}

// Close is for an announcer that is not run.
func (a *Announcer) Close() {
	for _, l := range a.links {
		_ = l.conn.Close()
	}
}

func (l link) listen(asked chan<- struct{}) {
	for packet := make([]byte, packetBytes); ; {
		n, arrival, _, err := l.conn.ReadFrom(packet)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err == nil && (arrival == nil || arrival.IfIndex == l.index) && l.askedFor(packet[:n]) {
			select {
			case asked <- struct{}{}:
			default:
			}
		}
	}
}

// answer only ever sends to the local group, so no stranger can aim it at another host.
func (l link) answer(ctx context.Context, asked <-chan struct{}) {
	defer l.conn.Close()
	defer l.send(0)
	for sent := 1; ctx.Err() == nil; sent++ {
		l.send(lifeSeconds)
		select {
		case <-time.After(spacing):
		case <-ctx.Done():
		}
		if sent >= announcements {
			select {
			case <-asked:
			case <-ctx.Done():
			}
		}
	}
}

func (l link) send(life uint32) {
	message := l.announcement(life)
	if packet, err := message.Pack(); err == nil {
		_, _ = l.conn.WriteTo(packet, nil, group) // A network that is down asks again when it is up.
	}
}
