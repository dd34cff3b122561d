package discovery

import (
	"net/netip"
	"slices"
	"strings"

	"golang.org/x/net/dns/dnsmessage"
)

const (
	serviceType = "_wyoming._tcp.local."
	// lifeSeconds is how long others may keep the records.
	lifeSeconds = 4500
	// soleOwner marks a record that replaces any older one of its name.
	soleOwner = 1 << 15
)

// service is what is announced on one network.
type service struct {
	// label names both the instance and its host.
	label   string
	address netip.AddrPort
}

func (s service) names() (kind, instance, host dnsmessage.Name) {
	return dnsmessage.MustNewName(serviceType), dnsmessage.MustNewName(s.label + "." + serviceType), dnsmessage.MustNewName(s.label + ".local.")
}

// announcement has all the records. A life of 0 withdraws them.
func (s service) announcement(life uint32) dnsmessage.Message {
	kind, instance, host := s.names()
	header := func(name dnsmessage.Name, flags dnsmessage.Class) dnsmessage.ResourceHeader {
		return dnsmessage.ResourceHeader{Name: name, Class: dnsmessage.ClassINET | flags, TTL: life}
	}
	return dnsmessage.Message{
		Header: dnsmessage.Header{Response: true, Authoritative: true},
		Answers: []dnsmessage.Resource{
			{Header: header(kind, 0), Body: &dnsmessage.PTRResource{PTR: instance}},
			{Header: header(instance, soleOwner), Body: &dnsmessage.SRVResource{Port: s.address.Port(), Target: host}},
			{Header: header(instance, soleOwner), Body: &dnsmessage.TXTResource{TXT: []string{""}}},
			{Header: header(host, soleOwner), Body: &dnsmessage.AResource{A: s.address.Addr().As4()}},
		},
	}
}

// askedFor says whether a packet is a question about the service.
func (s service) askedFor(packet []byte) bool {
	var parser dnsmessage.Parser
	if header, err := parser.Start(packet); err != nil || header.Response || header.OpCode != 0 {
		return false
	}
	kind, instance, host := s.names()
	questions, _ := parser.AllQuestions() // A malformed packet asks nothing.
	return slices.ContainsFunc(questions, func(question dnsmessage.Question) bool {
		return slices.Contains([]string{kind.String(), instance.String(), host.String()}, strings.ToLower(question.Name.String()))
	})
}
