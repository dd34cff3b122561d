package discovery

import (
	"net"
	"net/netip"
	"testing"

	"golang.org/x/net/dns/dnsmessage"

	"github.com/caesura-tts/caesura/server/internal/expect"
)

// Nothing here sends a packet.

var sample = service{"caesura-1", netip.MustParseAddrPort("192.0.2.7:10200")}

func TestTheAnnouncementLeadsToThePort(t *testing.T) {
	message := sample.announcement(lifeSeconds)
	packet, err := message.Pack()
	expect.NoError(t, err)
	expect.Equal(t, "an answer is taken for a question", sample.askedFor(packet), false)
	var heard dnsmessage.Message
	expect.NoError(t, heard.Unpack(packet))
	records := map[string]dnsmessage.ResourceBody{}
	for _, record := range heard.Answers {
		records[record.Header.Type.String()+record.Header.Name.String()] = record.Body
	}
	instance := records["TypePTR_wyoming._tcp.local."].(*dnsmessage.PTRResource).PTR
	place := records["TypeSRV"+instance.String()].(*dnsmessage.SRVResource)
	ip := records["TypeA"+place.Target.String()].(*dnsmessage.AResource).A
	expect.Equal(t, "the address", netip.AddrPortFrom(netip.AddrFrom4(ip), place.Port), sample.address)
}

func TestOnlyQuestionsAboutTheServiceAreAnswered(t *testing.T) {
	for name, want := range map[string]bool{"_Wyoming._tcp.local.": true, "caesura-1.local.": true, "_http._tcp.local.": false} {
		question := dnsmessage.Message{Questions: []dnsmessage.Question{{Name: dnsmessage.MustNewName(name), Type: dnsmessage.TypePTR}}}
		packet, err := question.Pack()
		expect.NoError(t, err)
		expect.Equal(t, name, sample.askedFor(packet), want)
		expect.Equal(t, name+" cut short", sample.askedFor(packet[:len(packet)-5]), false)
	}
}

func TestAnAddressThatIsOnNoNetworkIsRefused(t *testing.T) {
	for _, address := range []net.Addr{&net.UnixAddr{Name: "socket"}, &net.TCPAddr{IP: net.IPv6loopback}} {
		if _, err := Open(address); err == nil {
			t.Error(address, "was taken")
		}
	}
}
