package io.muster.protocol.wsh;

import io.muster.protocol.MalformedException;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.soh.SohAttribute;
import io.muster.protocol.soh.SohAttribute.ComplianceResultCodes;
import io.muster.protocol.soh.SohAttribute.FailureCategory;
import io.muster.protocol.soh.SohAttribute.HealthClassId;
import io.muster.protocol.soh.Tlv;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The report entry of a Windows Security Health Validator ([MS-WSH] section 2.2.3).
 *
 * @param others attributes that belong to no health class, such as fix-up servers
 */
public record WshResponse(List<ClassAnswer> answers, List<SohAttribute> others) {
    /** To a statement that cannot be judged (section 3.3.5.1). */
    public static final WshResponse CANNOT_VALIDATE =
            new WshResponse(List.of(ClassAnswer.of(HealthClass.SECURITY_UPDATES, Codes.VALIDATOR_FAILURE)));

    /** In place of a validator that did not answer. */
    public static final WshResponse NO_VALIDATOR =
            new WshResponse(CANNOT_VALIDATE.answers, List.of(FailureCategory.SERVER_COMMUNICATION));

    /** To an SoH without a WSHA entry (section 3.3.1). */
    public static final WshResponse NO_STATEMENT =
            new WshResponse(List.of(), List.of(new ComplianceResultCodes(List.of(Codes.MISSING_SOH))));

    public WshResponse {
        answers = List.copyOf(answers);
        others = List.copyOf(others);
    }

    public WshResponse(List<ClassAnswer> answers) {
        this(answers, List.of());
    }

    /**
     * Reads the entry as section 3.2.5.3 does: a health class counts when compliance codes follow it.
     *
     * @throws MalformedException if a TLV does not fit the entry or its type
     */
    public static WshResponse decode(ReportEntry entry) {
        List<SohAttribute> all = entry.tlvs().stream().map(Tlv::attribute).toList();
        List<ClassAnswer> answers = new ArrayList<>();
        List<SohAttribute> others = new ArrayList<>();
        int next = 0;
        while (next < all.size()) {
            SohAttribute attribute = all.get(next++);
            Optional<HealthClass> healthClass =
                    attribute instanceof HealthClassId id ? HealthClass.of(id.id()) : Optional.empty();
            if (healthClass.isPresent()
                    && next < all.size()
                    && all.get(next) instanceof ComplianceResultCodes result
                    && !result.codes().isEmpty()) {
                boolean failure = next + 1 < all.size() && all.get(next + 1).equals(FailureCategory.CLIENT_COMPONENT);
                List<Integer> codes = result.codes().stream().limit(2).toList();
                answers.add(new ClassAnswer(healthClass.get(), codes, failure));
                next += failure ? 2 : 1;
            } else {
                others.add(attribute);
            }
        }
        return new WshResponse(answers, others);
    }

    /** Adds the servers that a restricted client may still reach. */
    public WshResponse withFixupServers(List<InetAddress> servers) {
        List<SohAttribute> more = new ArrayList<>(others);
        List<InetAddress> v4 =
                servers.stream().filter(Inet4Address.class::isInstance).toList();
        List<InetAddress> v6 =
                servers.stream().filter(Inet6Address.class::isInstance).toList();
        if (!v4.isEmpty()) {
            more.add(new SohAttribute.Ipv4FixupServers(v4));
        }
        if (!v6.isEmpty()) {
            more.add(new SohAttribute.Ipv6FixupServers(v6));
        }
        return new WshResponse(answers, more);
    }

    public ReportEntry encode() {
        List<SohAttribute> out = new ArrayList<>();
        for (ClassAnswer answer : answers) {
            out.add(new HealthClassId(answer.healthClass().id()));
            out.add(new ComplianceResultCodes(answer.codes()));
            if (answer.clientFailure()) {
                out.add(FailureCategory.CLIENT_COMPONENT);
            }
        }
        out.addAll(others);
        return ReportEntry.of(WshStatement.HEALTH_ID, out);
    }
}
