package io.muster.protocol.soh;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireWriter;
import java.net.InetAddress;
import java.util.List;

/** The value of a TLV in a report entry: one type for each case of the NAP platform's SoHAttributeValue. */
public sealed interface SohAttribute {
    int type();

    /** The value on the wire, without type and length. */
    Bytes value();

    /** Opens a report entry: a 24-bit enterprise number and a component. */
    record SystemHealthId(int id) implements SohAttribute {
        static final int TYPE = 2;

        @Override
        public int type() {
            return TYPE;
        }

        @Override
        public Bytes value() {
            return new WireWriter().i32(id).toBytes();
        }
    }

    record Ipv4FixupServers(List<InetAddress> addresses) implements SohAttribute {
        static final int TYPE = 3;

        public Ipv4FixupServers {
            addresses = List.copyOf(addresses);
        }

        @Override
        public int type() {
            return TYPE;
        }

        @Override
        public Bytes value() {
            return encodeAddresses(addresses, 4);
        }
    }

    record ComplianceResultCodes(List<Integer> codes) implements SohAttribute {
        static final int TYPE = 4;

        public ComplianceResultCodes {
            codes = List.copyOf(codes);
        }

        @Override
        public int type() {
            return TYPE;
        }

        @Override
        public Bytes value() {
            return encodeCodes(codes);
        }
    }

    record TimeOfLastUpdate(FileTime time) implements SohAttribute {
        static final int TYPE = 5;

        @Override
        public int type() {
            return TYPE;
        }

        @Override
        public Bytes value() {
            return new WireWriter().i64(time.ticks()).toBytes();
        }
    }

    record ClientId(Bytes value) implements SohAttribute {
        static final int TYPE = 6;

        @Override
        public int type() {
            return TYPE;
        }
    }

    record VendorSpecific(int vendorId, Bytes data) implements SohAttribute {
        static final int TYPE = 7;

        @Override
        public int type() {
            return TYPE;
        }

        @Override
        public Bytes value() {
            return new WireWriter().i32(vendorId).bytes(data).toBytes();
        }
    }

    record HealthClassId(int id) implements SohAttribute {
        static final int TYPE = 8;

        @Override
        public int type() {
            return TYPE;
        }

        @Override
        public Bytes value() {
            return new WireWriter().u8(id).toBytes();
        }
    }

    record SoftwareVersion(Bytes value) implements SohAttribute {
        static final int TYPE = 9;

        @Override
        public int type() {
            return TYPE;
        }
    }

    /** The encoding is up to each health agent. */
    record ProductName(Bytes value) implements SohAttribute {
        static final int TYPE = 10;

        @Override
        public int type() {
            return TYPE;
        }
    }

    /** The form is up to each health agent. */
    record HealthClassStatus(Bytes value) implements SohAttribute {
        static final int TYPE = 11;

        @Override
        public int type() {
            return TYPE;
        }
    }

    record GenerationTime(FileTime time) implements SohAttribute {
        static final int TYPE = 12;

        @Override
        public int type() {
            return TYPE;
        }

        @Override
        public Bytes value() {
            return new WireWriter().i64(time.ticks()).toBytes();
        }
    }

    record ErrorCodes(List<Integer> codes) implements SohAttribute {
        static final int TYPE = 13;

        public ErrorCodes {
            codes = List.copyOf(codes);
        }

        @Override
        public int type() {
            return TYPE;
        }

        @Override
        public Bytes value() {
            return encodeCodes(codes);
        }
    }

    /** 0 none, 1 other, 2 client component, 3 client communication, 4 server component, 5 server communication. */
    record FailureCategory(int category) implements SohAttribute {
        static final int TYPE = 14;

        public static final FailureCategory CLIENT_COMPONENT = new FailureCategory(2);
        public static final FailureCategory SERVER_COMMUNICATION = new FailureCategory(5);

        @Override
        public int type() {
            return TYPE;
        }

        @Override
        public Bytes value() {
            return new WireWriter().u8(category).toBytes();
        }
    }

    record Ipv6FixupServers(List<InetAddress> addresses) implements SohAttribute {
        static final int TYPE = 15;

        public Ipv6FixupServers {
            addresses = List.copyOf(addresses);
        }

        @Override
        public int type() {
            return TYPE;
        }

        @Override
        public Bytes value() {
            return encodeAddresses(addresses, 16);
        }
    }

    /** 0 no data, 1 transition, 2 infected, 3 unknown. */
    record ExtendedIsolationState(int state) implements SohAttribute {
        static final int TYPE = 16;

        @Override
        public int type() {
            return TYPE;
        }

        @Override
        public Bytes value() {
            return new WireWriter().u8(state).toBytes();
        }
    }

    record Unknown(int type, Bytes value) implements SohAttribute {}

    private static Bytes encodeCodes(List<Integer> codes) {
        WireWriter out = new WireWriter();
        codes.forEach(out::i32);
        return out.toBytes();
    }

    private static Bytes encodeAddresses(List<InetAddress> addresses, int width) {
        WireWriter out = new WireWriter();
        for (InetAddress address : addresses) {
            if (address.getAddress().length != width) {
                throw new IllegalArgumentException(address + " is not an address of " + width + " bytes");
            }
            out.bytes(Bytes.wrap(address.getAddress()));
        }
        return out.toBytes();
    }
}
