package io.muster.protocol.wsh;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.soh.SohAttribute;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The report entry of a Windows Security Health Agent ([MS-WSH] section 2.2.2).
 *
 * @param flag counts the statements that the agent has made
 * @param antispyware null exactly when the client is Windows XP
 * @param unknown TLVs that the specification does not put in this entry
 */
public record WshStatement(
        int flag,
        int version,
        Protection firewall,
        Protection antivirus,
        @Nullable Protection antispyware,
        AutomaticUpdates automaticUpdates,
        SecurityUpdates securityUpdates,
        List<SohAttribute> unknown) {
    public static final int HEALTH_ID = 0x00013780;

    public static final int XP = 0x00050001;
    /** The one version that names no update source (note 5). */
    public static final int VISTA = 0x00060000;
    /** Also what Windows 7 sends. */
    public static final int VISTA_SP1 = 0x00060001;

    private static final long MAX_DWORD = 0xFFFFFFFFL;

    public WshStatement {
        if ((version == XP) != (antispyware == null)) {
            throw new IllegalArgumentException("Every client but Windows XP reports antispyware");
        }
        unknown = List.copyOf(unknown);
    }

    /**
     * Reads the entry, whatever its health ID.
     *
     * @throws MalformedException where section 3.3.5.2 would abandon the statement
     */
    public static WshStatement decode(ReportEntry entry) {
        return new StatementReader(entry).read();
    }

    /** Builds the entry as section 3.2.5.2 does. */
    public ReportEntry encode() {
        List<SohAttribute> out = new ArrayList<>();
        out.add(dword(flag));
        out.add(dword(version));
        write(out, HealthClass.FIREWALL, firewall);
        write(out, HealthClass.ANTIVIRUS, antivirus);
        if (antispyware != null) {
            write(out, HealthClass.ANTISPYWARE, antispyware);
        }
        out.add(new SohAttribute.HealthClassId(HealthClass.AUTOMATIC_UPDATES.id()));
        out.add(status(automaticUpdates.status()));
        out.add(new SohAttribute.HealthClassId(HealthClass.SECURITY_UPDATES.id()));
        if (securityUpdates instanceof SecurityUpdates.Scanned scan) {
            out.add(status(scan.missing() ? Codes.MISSING_UPDATES : Codes.NO_MISSING_UPDATES));
            out.add(dword((int) Math.min(scan.sinceSync().toSeconds(), MAX_DWORD)));
            byte[] server = (scan.wsusServer() + "\0").getBytes(StandardCharsets.ISO_8859_1);
            out.add(new SohAttribute.VendorSpecific(HEALTH_ID, Bytes.wrap(server)));
            out.add(dword(scan.flags()));
        } else if (securityUpdates instanceof SecurityUpdates.Unavailable unavailable) {
            out.add(status(unavailable.code()));
        }
        out.addAll(unknown);
        return ReportEntry.of(HEALTH_ID, out);
    }

    private static void write(List<SohAttribute> out, HealthClass healthClass, Protection protection) {
        out.add(new SohAttribute.HealthClassId(healthClass.id()));
        if (protection instanceof Protection.Products installed) {
            for (Product product : installed.products()) {
                byte[] name = (product.name() + "\0").getBytes(StandardCharsets.UTF_16LE);
                out.add(new SohAttribute.ProductName(Bytes.wrap(name)));
                out.add(status(product.status()));
            }
        } else if (protection instanceof Protection.Unavailable unavailable) {
            out.add(status(unavailable.code()));
        }
    }

    private static SohAttribute status(int status) {
        return new SohAttribute.HealthClassStatus(new WireWriter().i32(status).toBytes());
    }

    /** The DWORD after the vendor ID is little-endian, unlike all else in the message. */
    private static SohAttribute dword(int value) {
        return new SohAttribute.VendorSpecific(
                HEALTH_ID, new WireWriter().i32(Integer.reverseBytes(value)).toBytes());
    }
}
