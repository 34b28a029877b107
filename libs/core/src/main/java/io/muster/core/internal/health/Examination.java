package io.muster.core.internal.health;

import io.muster.core.internal.policy.HealthPolicy;
import io.muster.core.internal.policy.Policy;
import io.muster.protocol.MalformedException;
import io.muster.protocol.wsh.ClassAnswer;
import io.muster.protocol.wsh.Codes;
import io.muster.protocol.wsh.HealthClass;
import io.muster.protocol.wsh.Protection;
import io.muster.protocol.wsh.SecurityUpdates;
import io.muster.protocol.wsh.WshResponse;
import io.muster.protocol.wsh.WshStatement;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What is true of a client's health, before enforcement decides what follows from it. */
record Examination(Result result, List<Finding> findings, Map<String, String> facts, WshResponse response) {
    static Examination of(WshStatement statement, Policy policy) {
        // Windows XP reports no antispyware class, so it has a policy of its own.
        HealthPolicy rules = statement.version() == WshStatement.XP ? policy.healthXp() : policy.health();
        Classes classes = new Classes();
        classes.add(
                ClassRules.firewall(statement.firewall(), rules.firewall()),
                statement.firewall().describe(HealthClass.FIREWALL),
                rules.firewall());
        classes.addScanner(HealthClass.ANTIVIRUS, statement.antivirus(), rules.antivirus());
        Protection antispyware = statement.antispyware();
        if (antispyware != null) {
            classes.addScanner(HealthClass.ANTISPYWARE, antispyware, rules.antispyware());
        }
        classes.add(
                ClassRules.automaticUpdates(statement.automaticUpdates(), rules.automaticUpdates()),
                statement.automaticUpdates().describe(),
                rules.automaticUpdates());
        classes.addSecurityUpdates(statement, rules.securityUpdates());
        classes.facts.put("agentVersion", Codes.hex(statement.version()));
        if (!statement.unknown().isEmpty()) {
            classes.facts.put(
                    "unknownAttributes",
                    statement.unknown().stream()
                            .map(attribute -> Integer.toString(attribute.type()))
                            .distinct()
                            .collect(Collectors.joining(", ")));
        }
        return new Examination(classes.result, classes.findings, classes.facts, new WshResponse(classes.answers));
    }

    /** A statement that cannot be read is an error, with the offset and the cause ([MS-WSH] section 3.3.5.1). */
    static Examination malformed(String what, MalformedException cause) {
        Finding finding =
                new Finding("malformed", what + " is malformed: " + cause.getMessage(), Result.ERROR, true, null, null);
        return new Examination(Result.ERROR, List.of(finding), Map.of(), WshResponse.CANNOT_VALIDATE);
    }

    /** Without a WSH entry, which wpa_supplicant for one does not send, the client's health is unknown. */
    static Examination silent(String message, String remediation) {
        Finding finding = new Finding("noHealth", message, Result.UNKNOWN, true, remediation, null);
        return new Examination(Result.UNKNOWN, List.of(finding), Map.of(), WshResponse.NO_STATEMENT);
    }

    /** Collects, class by class, the answer for the client and the words for the operator. */
    private static final class Classes {
        final List<ClassAnswer> answers = new ArrayList<>();
        final List<Finding> findings = new ArrayList<>();
        final Map<String, String> facts = new LinkedHashMap<>();
        Result result = Result.COMPLIANT;

        void addScanner(HealthClass healthClass, Protection reported, HealthPolicy.Protection policy) {
            add(ClassRules.scanner(healthClass, reported, policy), reported.describe(healthClass), policy.enabled());
        }

        void addSecurityUpdates(WshStatement statement, HealthPolicy.SecurityUpdates policy) {
            SecurityUpdates reported = statement.securityUpdates();
            ClassAnswer answer = ClassRules.securityUpdates(reported, statement.version(), policy);
            if (!answer.passed() && reported instanceof SecurityUpdates.Incomplete) {
                result = Result.ERROR;
            }
            add(answer, reported.describe(), policy.enforce());
        }

        void add(ClassAnswer answer, String reported, boolean required) {
            HealthClass healthClass = answer.healthClass();
            answers.add(answer);
            facts.put(healthClass.key(), required ? reported : reported + " (not required)");
            if (answer.passed()) {
                return;
            }
            if (result == Result.COMPLIANT) {
                result = Result.NONCOMPLIANT;
            }
            String meaning = answer.failures().stream().map(Codes::meaning).collect(Collectors.joining(" and "));
            String message = capitalized(healthClass.words()) + ": " + meaning
                    + (meaning.equals(reported) ? "" : " (" + reported + ")");
            findings.add(new Finding(healthClass.key(), message, result, true, answer.remedy(), null));
        }

        private static String capitalized(String words) {
            return Character.toUpperCase(words.charAt(0)) + words.substring(1);
        }
    }
}
