<?xml version="1.0" encoding="UTF-8"?>
<rpc-reply message-id="7" xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">
  <data>
    <interfaces xmlns="urn:ietf:params:xml:ns:yang:ietf-interfaces">
      <interface>
        <name>eth0</name>
        <ipv4 xmlns="urn:ietf:params:xml:ns:yang:ietf-ip">
          <address><ip>192.0.2.1</ip></address>
        </ipv4>
      </interface>
      <interface>
        <name>eth1</name>
        <ipv4 xmlns="urn:ietf:params:xml:ns:yang:ietf-ip">
          <address><ip>192.0.2.9</ip></address>
          <address><ip>192.0.2.1</ip></address>
        </ipv4>
      </interface>
    </interfaces>
  </data>
</rpc-reply>
