package io.muster.protocol.soh;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.soh.SystemAttribute.CorrelationId;
import io.muster.protocol.soh.SystemAttribute.InstalledValidators;
import io.muster.protocol.soh.SystemAttribute.MachineName;
import io.muster.protocol.soh.SystemAttribute.PacketInfo;
import io.muster.protocol.soh.SystemAttribute.QuarantineState;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A Statement of Health or the response to one (SoHR). The two share their envelope.
 *
 * @param mode the sub-header of version 2; null in version 1
 * @param entries those after the system entry
 */
public record Soh(@Nullable Mode mode, SystemEntry system, List<ReportEntry> entries) {
    /** Microsoft's enterprise number. */
    public static final int MICROSOFT = 0x137;

    private static final int HEADER_LENGTH = 12;
    private static final int MODE_LENGTH = 30;
    private static final int WRAPPED_SOH = 1;
    private static final int WRAPPED_SOHR = 3;
    private static final MachineName SERVER_NAME = new MachineName(Bytes.utf8("muster"));
    private static final CorrelationId NO_CORRELATION = new CorrelationId(Bytes.wrap(new byte[CorrelationId.LENGTH]));

    public record Mode(CorrelationId correlationId, boolean request) {}

    public Soh {
        entries = List.copyOf(entries);
    }

    /**
     * Reads a message, bare or in the wrapper of [MS-PEAP] section 2.2.8. Offsets count from the first
     * byte given.
     *
     * @throws MalformedException if the envelope or the system entry is unreadable
     */
    public static Soh decode(Bytes bytes) {
        WireReader in = new WireReader(bytes);
        if (isWrapped(bytes)) {
            readHeader(in);
        }
        int versionOffset = in.offset() + 8;
        int version = readHeader(in);
        if (version != 1 && version != 2) {
            throw new MalformedException(versionOffset, "envelope version is " + version + ", not 1 or 2");
        }
        Mode mode = version == 2 ? readMode(in) : null;
        int base = in.offset();
        List<ReportEntry> entries = ReportEntry.split(in.rest(), base);
        if (entries.isEmpty()) {
            throw new MalformedException(base, "the system entry is missing");
        }
        return new Soh(mode, SystemEntry.decode(entries.get(0)), entries.subList(1, entries.size()));
    }

    /** Wrapper and header look alike, but only a wrapper is followed by type 7 when its bytes 8 and 9 are not 2. */
    public static boolean isWrapped(Bytes bytes) {
        if (bytes.length() < HEADER_LENGTH + 2) {
            return false;
        }
        int kind = ReportEntry.u16(bytes, 8);
        return (kind == WRAPPED_SOH || kind == WRAPPED_SOHR)
                && (ReportEntry.u16(bytes, HEADER_LENGTH) & Tlv.TYPE_MASK) == SohAttribute.VendorSpecific.TYPE;
    }

    public int version() {
        return mode == null ? 1 : 2;
    }

    /** False when either the sub-header or the packet info marks this as a response. */
    public boolean isRequest() {
        return (mode == null || mode.request())
                && system.find(PacketInfo.class).map(PacketInfo::request).orElse(true);
    }

    public Optional<Bytes> machineName() {
        return system.find(MachineName.class).map(MachineName::name).filter(name -> !name.isEmpty());
    }

    public Optional<CorrelationId> correlationId() {
        return system.find(CorrelationId.class)
                .or(() -> Optional.ofNullable(mode).map(Mode::correlationId));
    }

    /** The SoHR to this statement, in its version and with its correlation ID, from one validator. */
    public Soh respond(QuarantineState verdict, ReportEntry answer) {
        return new Soh(
                mode == null ? null : new Mode(mode.correlationId(), false),
                SystemEntry.of(
                        new PacketInfo(false, 1),
                        SERVER_NAME,
                        correlationId().orElse(NO_CORRELATION),
                        verdict,
                        new InstalledValidators(List.of(answer.healthId()))),
                List.of(answer));
    }

    public Bytes encode() {
        WireWriter body = new WireWriter();
        if (mode != null) {
            body.u16(SohAttribute.VendorSpecific.TYPE).u16(MODE_LENGTH).i32(MICROSOFT);
            body.bytes(mode.correlationId().id()).u8(mode.request() ? 1 : 0).u8(0);
        }
        body.bytes(system.encode().bytes());
        entries.forEach(entry -> body.bytes(entry.bytes()));
        return withHeader(version(), body.toBytes());
    }

    /** The message in the PEAP wrapper, the only form that FreeRADIUS's rlm_soh reads. */
    public Bytes encodeWrapped() {
        return withHeader(isRequest() ? WRAPPED_SOH : WRAPPED_SOHR, encode());
    }

    private static Bytes withHeader(int kind, Bytes body) {
        return new WireWriter()
                .u16(SohAttribute.VendorSpecific.TYPE)
                .u16(body.length() + HEADER_LENGTH - Tlv.HEADER_LENGTH)
                .i32(MICROSOFT)
                .u16(kind)
                .u16(body.length())
                .bytes(body)
                .toBytes();
    }

    /** Returns the version, or for a wrapper the type of its content. */
    private static int readHeader(WireReader in) {
        expectVendorSpecific(in, "header");
        expectLength(in, "outer length");
        expectMicrosoft(in);
        int kind = in.u16("version");
        expectLength(in, "inner length");
        return kind;
    }

    private static Mode readMode(WireReader in) {
        expectVendorSpecific(in, "mode sub-header");
        int lengthOffset = in.offset();
        int length = in.u16("mode sub-header length");
        if (length != MODE_LENGTH) {
            throw new MalformedException(lengthOffset, "mode sub-header length is " + length + ", not 30");
        }
        expectMicrosoft(in);
        CorrelationId id = new CorrelationId(in.bytes(CorrelationId.LENGTH, "correlation ID"));
        boolean request = in.u8("intent") == 1;
        int contentType = in.u8("content type");
        if (contentType != 0) {
            throw new MalformedException(in.offset() - 1, "content type is " + contentType + ", not 0");
        }
        return new Mode(id, request);
    }

    private static void expectVendorSpecific(WireReader in, String what) {
        int type = in.u16(what) & Tlv.TYPE_MASK;
        if (type != SohAttribute.VendorSpecific.TYPE) {
            throw new MalformedException(in.offset() - 2, what + " has type " + type + ", not 7");
        }
    }

    private static void expectMicrosoft(WireReader in) {
        int vendor = in.i32("vendor ID");
        if (vendor != MICROSOFT) {
            throw new MalformedException(in.offset() - 4, "vendor ID is 0x%08X, not 0x00000137".formatted(vendor));
        }
    }

    private static void expectLength(WireReader in, String field) {
        int length = in.u16(field);
        if (length != in.remaining()) {
            throw new MalformedException(
                    in.offset() - 2, field + " says " + length + " bytes but " + in.remaining() + " follow");
        }
    }
}
