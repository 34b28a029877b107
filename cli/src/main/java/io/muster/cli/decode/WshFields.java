package io.muster.cli.decode;

import io.muster.protocol.MalformedException;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.soh.SohAttribute;
import io.muster.protocol.soh.Tlv;
import io.muster.protocol.wsh.ClassAnswer;
import io.muster.protocol.wsh.Codes;
import io.muster.protocol.wsh.HealthClass;
import io.muster.protocol.wsh.Product;
import io.muster.protocol.wsh.Protection;
import io.muster.protocol.wsh.SecurityUpdates;
import io.muster.protocol.wsh.WshResponse;
import io.muster.protocol.wsh.WshStatement;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Explains the entries of [MS-WSH], as the validator and the agent read them. */
final class WshFields {
    private final Field parent;
    private final List<Tlv> tlvs;

    private WshFields(Field parent, List<Tlv> tlvs) {
        this.parent = parent;
        this.tlvs = tlvs;
    }

    static void entry(Field parent, ReportEntry entry, boolean request) {
        parent.attempt(() -> {
            WshFields fields = new WshFields(parent, entry.tlvs());
            try {
                if (request) {
                    fields.statement(WshStatement.decode(entry));
                } else {
                    fields.response(WshResponse.decode(entry));
                }
            } catch (MalformedException e) {
                // What the entry does hold is the best clue to what is wrong with it.
                entry.tlvs().forEach(tlv -> SohFields.attribute(parent, tlv));
                throw e;
            }
        });
    }

    private void statement(WshStatement statement) {
        parent.add("flag", Integer.toUnsignedString(statement.flag()));
        parent.add("version", Codes.hex(statement.version()) + client(statement.version()));
        protection(HealthClass.FIREWALL, statement.firewall());
        protection(HealthClass.ANTIVIRUS, statement.antivirus());
        protection(HealthClass.ANTISPYWARE, statement.antispyware());
        open(HealthClass.AUTOMATIC_UPDATES)
                .add(
                        "status",
                        explained(
                                statement.automaticUpdates().status(),
                                statement.automaticUpdates().describe()));
        securityUpdates(open(HealthClass.SECURITY_UPDATES), statement.securityUpdates());
        others(Set.copyOf(statement.unknown()));
    }

    private void protection(HealthClass healthClass, @Nullable Protection protection) {
        if (protection instanceof Protection.Products installed) {
            Field field = open(healthClass);
            for (Product product : installed.products()) {
                String state = product.state(healthClass) + (product.microsoft() ? ", Microsoft's" : "");
                field.add("product", product.name()).add("status", explained(product.status(), state));
            }
        } else if (protection instanceof Protection.Unavailable unavailable) {
            open(healthClass).add("status", code(unavailable.code()));
        }
    }

    private static void securityUpdates(Field field, SecurityUpdates updates) {
        if (updates instanceof SecurityUpdates.Scanned scan) {
            int status = scan.missing() ? Codes.MISSING_UPDATES : Codes.NO_MISSING_UPDATES;
            field.add("status", explained(status, scan.describe()));
            field.add("seconds since the last synchronization", scan.sinceSync().toSeconds());
            field.add("WSUS server", scan.wsusServer().isEmpty() ? "none" : scan.wsusServer());
            field.add("updates flag", Codes.hex(scan.flags()));
        } else if (updates instanceof SecurityUpdates.Unavailable unavailable) {
            field.add("status", code(unavailable.code()));
        } else {
            field.add("incomplete", updates.describe());
        }
    }

    private void response(WshResponse response) {
        for (ClassAnswer answer : response.answers()) {
            Field field = open(answer.healthClass());
            field.add("compliance code 1", code(answer.codes().get(0)));
            if (answer.codes().size() > 1) {
                int second = answer.codes().get(1);
                field.add(
                        "compliance code 2",
                        answer.minimumSeverity()
                                .map(severity -> explained(second, "minimum severity " + severity.words()))
                                .orElse(code(second)));
            }
            if (answer.clientFailure()) {
                field.add("failure category", "2 (client component)");
            }
        }
        others(Set.copyOf(response.others()));
    }

    private void others(Set<SohAttribute> attributes) {
        tlvs.stream()
                .filter(tlv -> attributes.contains(tlv.attribute()))
                .forEach(tlv -> SohFields.attribute(parent, tlv));
    }

    private Field open(HealthClass healthClass) {
        SohAttribute opening = new SohAttribute.HealthClassId(healthClass.id());
        Tlv first = tlvs.stream()
                .filter(tlv -> tlv.attribute().equals(opening))
                .findFirst()
                .orElseThrow();
        return parent.add(first.offset(), "health class", healthClass.id() + " (" + healthClass.words() + ")");
    }

    private static String client(int version) {
        return switch (version) {
            case WshStatement.XP -> " (Windows XP)";
            case WshStatement.VISTA -> " (Windows Vista, or muster-agent)";
            case WshStatement.VISTA_SP1 -> " (Windows Vista SP1 or later)";
            default -> "";
        };
    }

    private static String code(int code) {
        return explained(code, Codes.meaning(code));
    }

    private static String explained(int code, String meaning) {
        // A product's status of 0 is not S_OK.
        String number = code == Codes.OK && !meaning.equals(Codes.meaning(code)) ? Codes.hex(code) : Codes.name(code);
        return number + " (" + meaning + ")";
    }
}
