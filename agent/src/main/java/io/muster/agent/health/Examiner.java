package io.muster.agent.health;

import io.muster.agent.host.Causes;
import io.muster.protocol.wsh.AutomaticUpdates;
import io.muster.protocol.wsh.Codes;
import io.muster.protocol.wsh.HealthClass;
import io.muster.protocol.wsh.Protection;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Examines the five classes. One that cannot be found out gets the protocol's error code. Not thread-safe. */
final class Examiner {
    private static final Protection UNSEEN = new Protection.Unavailable(Codes.SERVICE_DOWN);

    private final Machine machine;
    private final Duration maxSignatureAge;
    private final Apt apt;
    private final Dnf dnf;

    Examiner(Machine machine, Duration maxSignatureAge) {
        this.machine = machine;
        this.maxSignatureAge = maxSignatureAge;
        apt = new Apt(machine);
        dnf = new Dnf(machine);
    }

    HealthState examine(Instant now) {
        List<String> doubts = new ArrayList<>();
        return new HealthState(
                attempt(HealthClass.FIREWALL, () -> Firewalls.examine(machine), UNSEEN, doubts),
                attempt(HealthClass.ANTIVIRUS, () -> ClamAv.examine(machine, maxSignatureAge, now), UNSEEN, doubts),
                attempt(
                        HealthClass.AUTOMATIC_UPDATES,
                        () -> packageManager().automaticUpdates(),
                        new AutomaticUpdates(Codes.SERVICE_DOWN),
                        doubts),
                attempt(
                        HealthClass.SECURITY_UPDATES,
                        () -> packageManager().pendingUpdates(),
                        new PendingUpdates.Unknown(Codes.UPDATE_SERVICE_FAILURE),
                        doubts),
                List.copyOf(doubts));
    }

    /** Where a change is worth an early look. A process that ends or a rule that goes touches no file. */
    List<Path> telltales() {
        return Stream.of(ClamAv.DATABASE_DIRECTORY, Apt.STATUS, Apt.LISTS, "etc/apt/apt.conf.d", "etc/ufw/ufw.conf")
                .map(machine::path)
                .toList();
    }

    Path root() {
        return machine.root();
    }

    private PackageManager packageManager() throws IOException {
        if (machine.has("apt-get")) {
            return apt;
        }
        if (machine.has("dnf")) {
            return dnf;
        }
        throw new IOException("neither apt nor dnf is installed");
    }

    private static <T> T attempt(HealthClass healthClass, Probe<T> probe, T otherwise, List<String> doubts) {
        try {
            return probe.run();
        } catch (IOException e) {
            doubts.add("The state of " + healthClass.words() + " is unknown: " + Causes.of(e));
            return otherwise;
        }
    }
}
