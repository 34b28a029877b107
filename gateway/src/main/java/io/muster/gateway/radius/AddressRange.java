package io.muster.gateway.radius;

import io.muster.protocol.Bytes;
import io.netty.util.NetUtil;
import java.util.Optional;

/** The IPv4 or IPv6 addresses that share a prefix. */
record AddressRange(Bytes network, int prefixLength) {
    /** Reads an address, or one with a prefix length after a slash. It never looks a name up. */
    static Optional<AddressRange> parse(String text) {
        String[] parts = text.strip().split("/", 2);
        byte[] address = NetUtil.createByteArrayFromIpAddressString(parts[0]);
        if (address == null || (parts.length == 2 && !parts[1].matches("\\d{1,3}"))) {
            return Optional.empty();
        }
        int bits = Byte.SIZE * address.length;
        int prefixLength = parts.length == 2 ? Integer.parseInt(parts[1]) : bits;
        return prefixLength > bits ? Optional.empty() : Optional.of(of(address, prefixLength));
    }

    /** The range of the given size that holds an address. */
    static AddressRange of(byte[] address, int prefixLength) {
        byte[] network = new byte[address.length];
        for (int i = 0; i < network.length; i++) {
            int kept = Math.max(0, Math.min(Byte.SIZE, prefixLength - Byte.SIZE * i));
            network[i] = (byte) (address[i] & (0xFF00 >> kept));
        }
        return new AddressRange(Bytes.wrap(network), prefixLength);
    }
}
