package io.muster.protocol.wsh;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.soh.SohAttribute;
import io.muster.protocol.soh.SohAttribute.HealthClassId;
import io.muster.protocol.soh.SohAttribute.HealthClassStatus;
import io.muster.protocol.soh.SohAttribute.ProductName;
import io.muster.protocol.soh.SohAttribute.VendorSpecific;
import io.muster.protocol.soh.Tlv;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Reads a WSHA entry in the fixed order of [MS-WSH] section 2.2.2, setting aside TLVs that have no place in it. */
final class StatementReader {
    private record Field(int offset, SohAttribute attribute) {}

    private final List<Field> fields = new ArrayList<>();
    private final List<SohAttribute> unknown = new ArrayList<>();
    private final int end;
    private int next;

    StatementReader(ReportEntry entry) {
        end = entry.end();
        for (Tlv tlv : entry.tlvs()) {
            SohAttribute attribute = tlv.attribute();
            if (belongs(attribute)) {
                fields.add(new Field(tlv.offset(), attribute));
            } else {
                unknown.add(attribute);
            }
        }
    }

    private static boolean belongs(SohAttribute attribute) {
        return attribute instanceof HealthClassId
                || attribute instanceof HealthClassStatus
                || attribute instanceof ProductName
                || (attribute instanceof VendorSpecific vendor && vendor.vendorId() == WshStatement.HEALTH_ID);
    }

    WshStatement read() {
        int flag = dword("the flag");
        int version = dword("the version");
        Protection firewall = protection(HealthClass.FIREWALL);
        Protection antivirus = protection(HealthClass.ANTIVIRUS);
        Protection antispyware = version == WshStatement.XP ? null : protection(HealthClass.ANTISPYWARE);
        open(HealthClass.AUTOMATIC_UPDATES);
        AutomaticUpdates automaticUpdates = new AutomaticUpdates(status());
        open(HealthClass.SECURITY_UPDATES);
        SecurityUpdates securityUpdates = securityUpdates();
        collectRemaining();
        return new WshStatement(
                flag, version, firewall, antivirus, antispyware, automaticUpdates, securityUpdates, unknown);
    }

    private void open(HealthClass expected) {
        int offset = offset();
        if (!at(HealthClassId.class)
                || take(HealthClassId.class, "a health class").id() != expected.id()) {
            throw new MalformedException(
                    offset, "expected health class " + expected.id() + " (" + expected.words() + ")");
        }
    }

    private Protection protection(HealthClass healthClass) {
        open(healthClass);
        if (at(HealthClassStatus.class)) {
            int offset = offset();
            int code = status();
            if (!Codes.isError(code)) {
                throw new MalformedException(
                        offset, healthClass.words() + " status " + Codes.hex(code) + " has no product name");
            }
            return new Protection.Unavailable(code);
        }
        List<Product> products = new ArrayList<>();
        do {
            Bytes name =
                    take(ProductName.class, "a product name or an error code").value();
            products.add(new Product(text(name, StandardCharsets.UTF_16LE), status()));
        } while (at(ProductName.class));
        return new Protection.Products(products);
    }

    private SecurityUpdates securityUpdates() {
        try {
            int offset = offset();
            int status = status();
            if (status == Codes.OK) {
                // Step 98 echoes any status, and this one would read as a pass.
                return new SecurityUpdates.Incomplete(offset, "security updates status 0 is undefined");
            }
            if (status != Codes.MISSING_UPDATES && status != Codes.NO_MISSING_UPDATES) {
                return new SecurityUpdates.Unavailable(status);
            }
            long seconds = Integer.toUnsignedLong(dword("the time since the last synchronization"));
            String server = atServerName()
                    ? text(take(VendorSpecific.class, "the WSUS server").data(), StandardCharsets.ISO_8859_1)
                    : "";
            return new SecurityUpdates.Scanned(
                    status == Codes.MISSING_UPDATES, Duration.ofSeconds(seconds), server, dword("the updates flag"));
        } catch (MalformedException e) {
            return new SecurityUpdates.Incomplete(e.offset(), e.reason());
        }
    }

    /**
     * The server's name may be absent (section 2.2.11). Four bytes are the name, and not the updates flag, when another
     * field follows them or when they are text.
     */
    private boolean atServerName() {
        if (!(next < fields.size() && fields.get(next).attribute() instanceof VendorSpecific vendor)) {
            return false;
        }
        Bytes data = vendor.data();
        return data.length() != 4
                || (next + 1 < fields.size() && fields.get(next + 1).attribute() instanceof VendorSpecific)
                || (data.get(0) > ' ' && data.get(1) > ' ' && data.get(2) > ' ');
    }

    private void collectRemaining() {
        for (Field field : fields.subList(next, fields.size())) {
            if (field.attribute() instanceof HealthClassId repeated
                    && HealthClass.of(repeated.id()).isPresent()) {
                throw new MalformedException(field.offset(), "health class " + repeated.id() + " is out of order");
            }
            unknown.add(field.attribute());
        }
    }

    private int status() {
        int offset = offset();
        return fourBytes(take(HealthClassStatus.class, "a health class status").value(), offset, "a status");
    }

    private int dword(String what) {
        int offset = offset();
        return Integer.reverseBytes(fourBytes(take(VendorSpecific.class, what).data(), offset, what));
    }

    private static int fourBytes(Bytes value, int offset, String what) {
        if (value.length() != 4) {
            throw new MalformedException(offset, what + " has " + value.length() + " bytes, not 4");
        }
        return value.get(0) << 24 | value.get(1) << 16 | value.get(2) << 8 | value.get(3);
    }

    private static String text(Bytes bytes, Charset charset) {
        String text = new String(bytes.toArray(), charset);
        int nul = text.indexOf(0);
        return nul < 0 ? text : text.substring(0, nul);
    }

    private boolean at(Class<? extends SohAttribute> type) {
        return next < fields.size() && type.isInstance(fields.get(next).attribute());
    }

    private <T extends SohAttribute> T take(Class<T> type, String what) {
        if (!at(type)) {
            String found = next < fields.size()
                    ? "a TLV of type " + fields.get(next).attribute().type()
                    : "the end of the entry";
            throw new MalformedException(offset(), "expected " + what + " but found " + found);
        }
        return type.cast(fields.get(next++).attribute());
    }

    private int offset() {
        return next < fields.size() ? fields.get(next).offset() : end;
    }
}
