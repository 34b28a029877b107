package io.muster.cli.decode;

import io.muster.protocol.Bytes;
import io.muster.protocol.soh.FileTime;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.soh.Soh;
import io.muster.protocol.soh.SohAttribute;
import io.muster.protocol.soh.SystemAttribute;
import io.muster.protocol.soh.SystemEntry;
import io.muster.protocol.soh.Tlv;
import io.muster.protocol.wsh.Codes;
import io.muster.protocol.wsh.WshStatement;
import java.net.InetAddress;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;

/** Explains an SoH or an SoHR: the envelope, the system entry, and the attributes that any entry may hold. */
final class SohFields {
    private SohFields() {}

    static void message(Field parent, Bytes bytes) {
        Soh soh = Soh.decode(bytes);
        Field message = parent.add(
                0,
                soh.isRequest() ? "Statement of Health" : "Statement of Health Response",
                bytes.length() + " bytes" + (Soh.isWrapped(bytes) ? ", in the PEAP wrapper" : ""));
        message.add("envelope version", soh.version());
        Soh.Mode mode = soh.mode();
        if (mode != null) {
            message.add("intent", mode.request() ? "request" : "response");
            message.add("correlation ID", mode.correlationId().id().toHex());
        }
        system(message.add("system entry", Codes.hex(SystemEntry.HEALTH_ID)), soh.system());
        entries(message, soh.entries(), soh.isRequest());
    }

    static void entries(Field parent, List<ReportEntry> entries, boolean request) {
        for (ReportEntry entry : entries) {
            String id = Codes.hex(entry.healthId());
            if (entry.healthId() == WshStatement.HEALTH_ID) {
                String role = request ? "security health agent" : "security health validator";
                WshFields.entry(parent.add(entry.offset(), role, id), entry, request);
            } else if (entry.healthId() == SystemEntry.HEALTH_ID) {
                Field field = parent.add(entry.offset(), "system entry", id);
                field.attempt(() -> system(field, SystemEntry.decode(entry)));
            } else {
                Field field = parent.add(entry.offset(), "entry", id);
                field.attempt(() -> entry.tlvs().forEach(tlv -> attribute(field, tlv)));
            }
        }
    }

    static void attribute(Field parent, Tlv tlv) {
        parent.add(tlv.offset(), name(tlv.attribute()), value(tlv.attribute()));
    }

    private static String name(SohAttribute attribute) {
        return attribute instanceof SohAttribute.Unknown
                ? "attribute of type " + attribute.type()
                : Values.words(attribute.getClass().getSimpleName());
    }

    private static String value(SohAttribute attribute) {
        if (attribute instanceof SohAttribute.Ipv4FixupServers servers) {
            return addresses(servers.addresses());
        } else if (attribute instanceof SohAttribute.Ipv6FixupServers servers) {
            return addresses(servers.addresses());
        } else if (attribute instanceof SohAttribute.ComplianceResultCodes result) {
            return codes(result.codes());
        } else if (attribute instanceof SohAttribute.ErrorCodes errors) {
            return codes(errors.codes());
        } else if (attribute instanceof SohAttribute.TimeOfLastUpdate update) {
            return time(update.time());
        } else if (attribute instanceof SohAttribute.GenerationTime generation) {
            return time(generation.time());
        } else if (attribute instanceof SohAttribute.VendorSpecific vendor) {
            return "vendor " + Codes.hex(vendor.vendorId()) + ", "
                    + vendor.data().toHex();
        } else if (attribute instanceof SohAttribute.ExtendedIsolationState isolation) {
            return extendedState(isolation.state());
        } else if (attribute instanceof SohAttribute.FailureCategory failure) {
            return Values.named(
                    failure.category(),
                    "none",
                    "other",
                    "client component",
                    "client communication",
                    "server component",
                    "server communication");
        }
        return attribute.value().toHex();
    }

    private static void system(Field parent, SystemEntry system) {
        system.attributes().forEach(attribute -> systemAttribute(parent, attribute));
        system.others().forEach(attribute -> parent.add(name(attribute), value(attribute)));
    }

    private static void systemAttribute(Field parent, SystemAttribute attribute) {
        if (attribute instanceof SystemAttribute.MachineInventory os) {
            Field field = parent.add("machine inventory", "");
            field.add("OS version", os.major() + "." + os.minor() + "." + os.build());
            field.add("service pack", os.servicePackMajor() + "." + os.servicePackMinor());
            field.add("processor", processor(os.processor()));
        } else if (attribute instanceof SystemAttribute.QuarantineState state) {
            Field field = parent.add(
                    "quarantine state",
                    Values.named(state.state(), "undefined", "not restricted", "probation", "restricted"));
            field.add("remediation required", state.remediationRequired());
            field.add("extended state", extendedState(state.extendedState()));
            field.add("probation end", time(state.probationEnd()));
            field.add("URL", state.url().isEmpty() ? "none" : state.url());
        } else if (attribute instanceof SystemAttribute.PacketInfo info) {
            parent.add("packet info", (info.request() ? "request" : "response") + ", version " + info.version());
        } else if (attribute instanceof SystemAttribute.SystemGeneratedIds ids) {
            parent.add("system-generated IDs", codes(ids.healthIds()));
        } else if (attribute instanceof SystemAttribute.MachineName name) {
            parent.add("machine name", name.name().toUtf8());
        } else if (attribute instanceof SystemAttribute.CorrelationId id) {
            parent.add("correlation ID", id.id().toHex());
        } else if (attribute instanceof SystemAttribute.InstalledValidators ids) {
            parent.add("installed validators", codes(ids.healthIds()));
        } else if (attribute instanceof SystemAttribute.MachineInventoryEx more) {
            parent.add(
                    "product type",
                    Values.named(more.productType(), "undefined", "client", "domain controller", "server"));
        } else if (attribute instanceof SystemAttribute.Unknown unknown) {
            parent.add("attribute of type " + unknown.type(), unknown.rest().toHex());
        }
    }

    private static String processor(int number) {
        return switch (number) {
            case 0 -> "0 (x86)";
            case 6 -> "6 (IA-64)";
            case 9 -> "9 (x64)";
            default -> Integer.toString(number);
        };
    }

    private static String extendedState(int state) {
        return Values.named(state, "no data", "transition", "infected", "unknown");
    }

    private static String time(FileTime time) {
        return time.toInstant().map(Instant::toString).orElse("none");
    }

    private static String codes(List<Integer> codes) {
        return codes.stream().map(Codes::name).collect(Collectors.joining(", "));
    }

    private static String addresses(List<InetAddress> addresses) {
        return addresses.stream().map(InetAddress::getHostAddress).collect(Collectors.joining(", "));
    }
}
