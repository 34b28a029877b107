package io.muster.protocol.wsh;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A validator's answer for one health class ([MS-WSH] sections 2.2.13 and 2.2.14).
 *
 * @param codes one or two; for security updates the second is a {@link Severity} flag
 * @param clientFailure whether the failure category "client component" follows the codes
 */
public record ClassAnswer(HealthClass healthClass, List<Integer> codes, boolean clientFailure) {
    public ClassAnswer {
        codes = List.copyOf(codes);
    }

    public static ClassAnswer of(HealthClass healthClass, Integer... codes) {
        return new ClassAnswer(healthClass, List.of(codes), false);
    }

    public ClassAnswer withClientFailure() {
        return new ClassAnswer(healthClass, codes, true);
    }

    /** The codes that fail the class. */
    public List<Integer> failures() {
        List<Integer> verdicts = healthClass == HealthClass.SECURITY_UPDATES ? codes.subList(0, 1) : codes;
        return verdicts.stream().filter(code -> code != Codes.OK).toList();
    }

    public boolean passed() {
        return codes.get(0) == Codes.OK
                && (codes.size() == 1 || healthClass == HealthClass.SECURITY_UPDATES || codes.get(1) == Codes.OK);
    }

    /** What the machine's administrator can do about the failures, in sentences (section 3.2.5.3). */
    public String remedy() {
        return failures().stream().map(this::remedyFor).collect(Collectors.joining(" "));
    }

    private String remedyFor(int code) {
        String subject = healthClass.words();
        return switch (code) {
            case Codes.NOT_ENABLED, Codes.THIRD_PARTY_NOT_ENABLED ->
                healthClass == HealthClass.FIREWALL ? "Turn on the firewall." : "Turn on " + subject + ".";
            case Codes.NOT_INSTALLED -> "Install " + subject + " software.";
            case Codes.NOT_UP_TO_DATE, Codes.THIRD_PARTY_NOT_UP_TO_DATE -> "Update the " + subject + " signatures.";
            case Codes.SERVICE_DOWN -> "Make sure that the health agent can read the state of " + subject + ".";
            case Codes.SERVICE_NOT_STARTED -> "Wait until the machine has finished starting.";
            case Codes.UPDATE_SERVICE_NOT_STARTED ->
                healthClass == HealthClass.SECURITY_UPDATES
                        ? "Check for updates."
                        : "Wait until the machine has finished starting.";
            case Codes.SYNC_AND_INSTALL_UPDATES -> "Check for updates and install the security updates" + rated() + ".";
            case Codes.NO_CLIENT_ID -> "Synchronize the machine with its update server.";
            case Codes.UPDATE_SERVICE_DISABLED -> "Enable the update service.";
            case Codes.UPDATE_SERVICE_FAILURE -> "Check for updates by hand, and mend what fails.";
            case Codes.REBOOT_REQUIRED -> "Restart the machine.";
            case Codes.NO_UPDATE_SERVER, Codes.NO_UPDATE_SOURCE -> "Configure a source of security updates.";
            case Codes.SOURCE_MUST_BE_MU, Codes.SOURCE_MUST_BE_WU_OR_MU, Codes.SOURCE_MUST_BE_MU_OR_WSUS ->
                "Change the source of updates to one that is allowed.";
            default -> "Report code " + Codes.hex(code) + " to the network's administrator.";
        };
    }

    /** The least severity of the updates that the server wants installed (section 3.3.5.2, step 113). */
    public Optional<Severity> minimumSeverity() {
        return healthClass == HealthClass.SECURITY_UPDATES && codes.size() > 1
                ? Severity.highest(codes.get(1))
                : Optional.empty();
    }

    private String rated() {
        return minimumSeverity()
                .map(severity -> " rated " + severity.words() + " or above")
                .orElse("");
    }
}
