package io.muster.protocol.soh;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * What one health agent or validator says. It stays bytes until asked, so that a broken entry leaves the envelope
 * around it readable.
 *
 * @param offset where the entry starts in its message
 * @param bytes the whole entry, from its System-Health-Id TLV on
 */
public record ReportEntry(int healthId, int offset, Bytes bytes) {
    private static final int ID_LENGTH = 8;

    public static ReportEntry of(int healthId, List<? extends SohAttribute> attributes) {
        WireWriter out = new WireWriter();
        Tlv.write(out, new SohAttribute.SystemHealthId(healthId));
        attributes.forEach(attribute -> Tlv.write(out, attribute));
        return new ReportEntry(healthId, 0, out.toBytes());
    }

    /** Whether the bytes start as an entry does, rather than as an envelope. */
    public static boolean opens(Bytes bytes) {
        return bytes.length() >= 2 && (u16(bytes, 0) & Tlv.TYPE_MASK) == SohAttribute.SystemHealthId.TYPE;
    }

    /**
     * Cuts a run of entries apart. An entry has no length of its own: it ends where the next one opens. A TLV that
     * runs past the end leaves the rest to its entry, whose {@link #tlvs} then reports it.
     *
     * @param base the offset of the bytes in their message
     */
    public static List<ReportEntry> split(Bytes bytes, int base) {
        List<ReportEntry> entries = new ArrayList<>();
        int start = 0;
        while (start < bytes.length()) {
            Tlv first = Tlv.read(new WireReader(bytes.slice(start, bytes.length()), base + start));
            if (!(first.attribute() instanceof SohAttribute.SystemHealthId id)) {
                throw new MalformedException(
                        first.offset(), "an entry must open with a health ID (type 2), not type " + first.type());
            }
            int end = endOfEntry(bytes, start + ID_LENGTH);
            entries.add(new ReportEntry(id.id(), base + start, bytes.slice(start, end)));
            start = end;
        }
        return entries;
    }

    /** Joins entries into a run that {@link #split} reads. */
    public static Bytes join(List<ReportEntry> entries) {
        WireWriter out = new WireWriter();
        entries.forEach(entry -> out.bytes(entry.bytes));
        return out.toBytes();
    }

    /**
     * The TLVs after the health ID.
     *
     * @throws MalformedException if one runs past the end of the entry
     */
    public List<Tlv> tlvs() {
        WireReader in = new WireReader(bytes.slice(ID_LENGTH, bytes.length()), offset + ID_LENGTH);
        return Tlv.each(in, () -> Tlv.read(in));
    }

    /** The offset just past the entry. */
    public int end() {
        return offset + bytes.length();
    }

    private static int endOfEntry(Bytes bytes, int from) {
        int position = from;
        while (position + Tlv.HEADER_LENGTH <= bytes.length()) {
            if ((u16(bytes, position) & Tlv.TYPE_MASK) == SohAttribute.SystemHealthId.TYPE) {
                return position;
            }
            position += Tlv.HEADER_LENGTH + u16(bytes, position + 2);
        }
        return bytes.length();
    }

    static int u16(Bytes bytes, int at) {
        return bytes.get(at) << 8 | bytes.get(at + 1);
    }
}
