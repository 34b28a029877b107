package io.muster.agent.health;

import io.muster.agent.broker.PostureCollector;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** The agent's options about health. */
public final class HealthOptions {
    @Option(
            names = "--health",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = "true|false",
            description = "Also report firewall, antivirus and updates.")
    private boolean enabled;

    @Option(
            names = "--health-interval",
            paramLabel = "SECONDS",
            description = "How often health is examined. Default: 30.")
    private int intervalSeconds = 30;

    @Option(
            names = "--signature-age",
            paramLabel = "HOURS",
            description = "The age at which antivirus signatures are out of date. Default: 168.")
    private int signatureHours = 168;

    @Option(
            names = "--remediate",
            paramLabel = "ACTION=COMMAND",
            description = "A shell command that the server may have run, for enable-firewall, enable-antivirus, "
                    + "update-signatures, enable-automatic-updates, check-updates or install-updates. Default: none.")
    private List<String> remediations = new ArrayList<>();

    /** Throws for options that cannot work. */
    public void check() throws IOException {
        if (intervalSeconds < 1 || signatureHours < 1) {
            throw new IOException("--health-interval and --signature-age must be at least 1");
        }
        if (!commands().isEmpty() && !enabled) {
            throw new IOException("--remediate needs --health");
        }
    }

    /** The health collector, if it was asked for. */
    public Optional<PostureCollector> collector(Path root, Consumer<String> say) throws IOException {
        if (!enabled) {
            return Optional.empty();
        }
        Examiner examiner = new Examiner(Machine.at(root), Duration.ofHours(signatureHours));
        return Optional.of(new HealthCollector(
                examiner, commands(), InstantSource.system(), Duration.ofSeconds(intervalSeconds), say));
    }

    private Map<Remedy, String> commands() throws IOException {
        Map<Remedy, String> commands = new EnumMap<>(Remedy.class);
        for (String remediation : remediations) {
            String[] parts = remediation.split("=", 2);
            Optional<Remedy> remedy = Remedy.named(parts[0].strip());
            if (remedy.isEmpty() || parts.length < 2 || parts[1].isBlank()) {
                throw new IOException("--remediate takes ACTION=COMMAND, with one of the actions "
                        + Arrays.stream(Remedy.values()).map(Remedy::label).toList());
            }
            commands.put(remedy.get(), parts[1].strip());
        }
        return commands;
    }
}
