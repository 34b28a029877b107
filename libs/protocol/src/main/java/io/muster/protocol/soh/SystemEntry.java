package io.muster.protocol.soh;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.soh.SystemAttribute.CorrelationId;
import io.muster.protocol.soh.SystemAttribute.InstalledValidators;
import io.muster.protocol.soh.SystemAttribute.MachineInventory;
import io.muster.protocol.soh.SystemAttribute.MachineInventoryEx;
import io.muster.protocol.soh.SystemAttribute.MachineName;
import io.muster.protocol.soh.SystemAttribute.PacketInfo;
import io.muster.protocol.soh.SystemAttribute.QuarantineState;
import io.muster.protocol.soh.SystemAttribute.SystemGeneratedIds;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The entry that NAP itself puts first in every message (SSoH or SSoHR).
 *
 * @param others TLVs beside the one that holds the attributes
 */
public record SystemEntry(List<SystemAttribute> attributes, List<SohAttribute> others) {
    public static final int HEALTH_ID = 0x00013700;

    private static final int STATE_MASK = 0x07;
    private static final int REMEDIATION_BIT = 0x08;
    private static final int REQUEST_BIT = 0x10;
    /** Where the TCG's text has the request bit. Windows does not follow it. */
    private static final int TCG_REQUEST_BIT = 0x08;

    public SystemEntry {
        attributes = List.copyOf(attributes);
        others = List.copyOf(others);
    }

    public static SystemEntry of(SystemAttribute... attributes) {
        return new SystemEntry(List.of(attributes), List.of());
    }

    public static SystemEntry decode(ReportEntry entry) {
        if (entry.healthId() != HEALTH_ID) {
            throw new MalformedException(
                    entry.offset() + Tlv.HEADER_LENGTH,
                    "expected the system entry 0x00013700, found 0x%08X".formatted(entry.healthId()));
        }
        List<SystemAttribute> attributes = new ArrayList<>();
        List<SohAttribute> others = new ArrayList<>();
        for (Tlv tlv : entry.tlvs()) {
            SohAttribute attribute = tlv.attribute();
            if (attribute instanceof SohAttribute.VendorSpecific vendor && vendor.vendorId() == Soh.MICROSOFT) {
                WireReader in = new WireReader(vendor.data(), tlv.offset() + Tlv.HEADER_LENGTH + 4);
                attributes.addAll(Tlv.each(in, () -> read(in)));
            } else {
                others.add(attribute);
            }
        }
        return new SystemEntry(attributes, others);
    }

    public ReportEntry encode() {
        WireWriter out = new WireWriter();
        attributes.forEach(attribute -> write(out, attribute));
        List<SohAttribute> all = new ArrayList<>();
        all.add(new SohAttribute.VendorSpecific(Soh.MICROSOFT, out.toBytes()));
        all.addAll(others);
        return ReportEntry.of(HEALTH_ID, all);
    }

    /** The first attribute of a type. */
    public <T extends SystemAttribute> Optional<T> find(Class<T> type) {
        for (SystemAttribute attribute : attributes) {
            if (type.isInstance(attribute)) {
                return Optional.of(type.cast(attribute));
            }
        }
        return Optional.empty();
    }

    private static SystemAttribute read(WireReader in) {
        int type = in.u8("system attribute type");
        return switch (type) {
            case 1 ->
                new MachineInventory(
                        in.u32("OS major version"),
                        in.u32("OS minor version"),
                        in.u32("OS build"),
                        in.u16("service pack major version"),
                        in.u16("service pack minor version"),
                        in.u16("processor"));
            case 2 -> {
                int flags = in.u16("quarantine flags");
                yield new QuarantineState(
                        flags & STATE_MASK,
                        (flags & REMEDIATION_BIT) != 0,
                        (flags >> 4) & 0x0F,
                        new FileTime(in.i64("probation time")),
                        readString(in, "URL").toUtf8());
            }
            case 3 -> {
                int info = in.u8("packet info");
                yield new PacketInfo((info & (REQUEST_BIT | TCG_REQUEST_BIT)) != 0, info & 0x07);
            }
            case 4 -> new SystemGeneratedIds(readIds(in));
            case 5 -> new MachineName(readString(in, "machine name"));
            case 6 -> new CorrelationId(in.bytes(CorrelationId.LENGTH, "correlation ID"));
            case 7 -> new InstalledValidators(readIds(in));
            case 8 -> new MachineInventoryEx(in.i32("reserved field"), in.u8("product type"));
            default -> new SystemAttribute.Unknown(type, in.rest());
        };
    }

    private static Bytes readString(WireReader in, String field) {
        Bytes text = in.bytes(in.u16("string length"), field);
        int end = text.length();
        while (end > 0 && text.get(end - 1) == 0) {
            end--;
        }
        return text.slice(0, end);
    }

    private static List<Integer> readIds(WireReader in) {
        WireReader ids = in.nested(in.u16("length of health IDs"), "health IDs");
        return Tlv.each(ids, () -> ids.i32("health ID"));
    }

    private static void write(WireWriter out, SystemAttribute attribute) {
        if (attribute instanceof MachineInventory os) {
            out.u8(1).u32(os.major()).u32(os.minor()).u32(os.build());
            out.u16(os.servicePackMajor()).u16(os.servicePackMinor()).u16(os.processor());
        } else if (attribute instanceof QuarantineState state) {
            int flags =
                    state.extendedState() << 4 | (state.remediationRequired() ? REMEDIATION_BIT : 0) | state.state();
            writeString(out.u8(2).u16(flags).i64(state.probationEnd().ticks()), Bytes.utf8(state.url()));
        } else if (attribute instanceof PacketInfo info) {
            out.u8(3).u8((info.request() ? REQUEST_BIT : 0) | info.version());
        } else if (attribute instanceof SystemGeneratedIds ids) {
            writeIds(out.u8(4), ids.healthIds());
        } else if (attribute instanceof MachineName name) {
            writeString(out.u8(5), name.name());
        } else if (attribute instanceof CorrelationId id) {
            out.u8(6).bytes(id.id());
        } else if (attribute instanceof InstalledValidators ids) {
            writeIds(out.u8(7), ids.healthIds());
        } else if (attribute instanceof MachineInventoryEx more) {
            out.u8(8).i32(more.reserved()).u8(more.productType());
        } else if (attribute instanceof SystemAttribute.Unknown unknown) {
            out.u8(unknown.type()).bytes(unknown.rest());
        }
    }

    private static void writeString(WireWriter out, Bytes text) {
        out.u16(text.length() + 1).bytes(text).u8(0);
    }

    private static void writeIds(WireWriter out, List<Integer> ids) {
        out.u16(4 * ids.size());
        ids.forEach(out::i32);
    }
}
