package io.muster.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.agent.broker.Account;
import io.muster.agent.broker.PostureBroker;
import io.muster.agent.broker.PostureCollector;
import io.muster.agent.broker.ServerAddress;
import io.muster.agent.collector.OsCollector;
import io.muster.agent.collector.SwimaCollector;
import io.muster.agent.events.SoftwareTracker;
import io.muster.agent.health.HealthOptions;
import io.muster.agent.host.Causes;
import io.muster.agent.host.Digest;
import io.muster.agent.host.Links;
import io.muster.agent.host.StateDirectory;
import io.muster.agent.join.JoinRefusedException;
import io.muster.agent.source.Source;
import io.muster.protocol.swima.Dialect;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** The muster-agent command. */
@Command(
        name = "muster-agent",
        customSynopsis = {
            "muster-agent --server HOST:PORT --ca FILE --name NAME --password-file FILE [OPTION]...",
            "       muster-agent --join-url URL --join-token-file FILE [OPTION]..."
        },
        description = "Reports this machine's software to a Muster server, and each change as it happens.%n",
        sortOptions = false,
        usageHelpWidth = 100,
        mixinStandardHelpOptions = true,
        exitCodeListHeading = "%nExit status with --once:%n",
        exitCodeList = {"0:compliant", "1:noncompliant", "2:wrong usage", "3:unknown", "4:error, or no connection"})
public final class Agent {
    @Mixin
    private final Credentials credentials = new Credentials();

    @Option(names = "--once", description = "Be assessed once, print the result and exit.")
    private boolean once;

    @Option(names = "--root", paramLabel = "DIR", description = "The system to report on. Default: /.")
    private Path root = Path.of("/");

    @Option(names = "--tags", paramLabel = "DIR", description = "One more directory of tag files, under the root.")
    private List<Path> tagDirectories = new ArrayList<>();

    @Option(
            names = "--state",
            paramLabel = "DIR",
            description = "Holds the event log. Default: under ~/.local/state/muster-agent.")
    private @Nullable Path state;

    @Option(names = "--dialect", paramLabel = "NAME", description = "rfc8412 (the default) or draft-2016.")
    private Dialect dialect = Dialect.RFC_8412;

    @Option(
            names = "--heartbeat",
            paramLabel = "SECONDS",
            description = "The longest time between two assessments. Default: 3600.")
    private int heartbeatSeconds = 3600;

    @Mixin
    private final HealthOptions health = new HealthOptions();

    @Option(names = "--config", paramLabel = "FILE", description = "Reads options from lines of \"name = value\".")
    private @Nullable Path config;

    private Agent() {}

    public static void main(String[] args) {
        PrintWriter err = new PrintWriter(System.err, true, UTF_8);
        // Without its watcher or its connection the agent would go quiet; ending lets the service manager restart it.
        Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> {
            thrown.printStackTrace(err);
            Runtime.getRuntime().halt(ExitStatus.ERROR);
        });
        System.exit(run(List.of(args), System.getenv(), new PrintWriter(System.out, true, UTF_8), err));
    }

    static int run(List<String> args, Map<String, String> environment, PrintWriter out, PrintWriter err) {
        Output output = new Output(out, err);
        try {
            CommandLine command = parse(args);
            Path config = command.<Agent>getCommand().config;
            if (config != null) {
                List<String> all = new ArrayList<>(ConfigFile.arguments(config, command.getCommandSpec()));
                all.addAll(args);
                command = parse(all);
            }
            if (command.isUsageHelpRequested()) {
                command.usage(out);
                return 0;
            }
            if (command.isVersionHelpRequested()) {
                out.println("muster-agent "
                        + Objects.toString(Agent.class.getPackage().getImplementationVersion(), ""));
                return 0;
            }
            return command.<Agent>getCommand().start(environment, output);
        } catch (ParameterException | IOException e) {
            output.notice("muster-agent: " + Causes.of(e));
            output.notice("Try muster-agent --help.");
            return ExitStatus.USAGE;
        }
    }

    private static CommandLine parse(List<String> args) {
        CommandLine command = new CommandLine(new Agent())
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .registerConverter(ServerAddress.class, Agent::serverAddress)
                .registerConverter(Dialect.class, Agent::dialect);
        command.parseArgs(args.toArray(String[]::new));
        return command;
    }

    private static ServerAddress serverAddress(String text) {
        return ServerAddress.parse(text)
                .orElseThrow(() -> new TypeConversionException("'" + text + "' is not HOST:PORT"));
    }

    private static Dialect dialect(String name) {
        return switch (name) {
            case "rfc8412" -> Dialect.RFC_8412;
            case "draft-2016" -> Dialect.DRAFT_2016;
            default -> throw new TypeConversionException("'" + name + "' is neither rfc8412 nor draft-2016");
        };
    }

    /** Throws for options that cannot work. What fails later is an error, not wrong usage. */
    private int start(Map<String, String> environment, Output output) throws IOException {
        if (!Files.isDirectory(root)) {
            throw new IOException("--root " + root + " is not a directory");
        }
        Path system = root.toRealPath();
        if (heartbeatSeconds < 1) {
            throw new IOException("--heartbeat must be at least 1");
        }
        health.check();
        Credentials.AccountSource accounts = credentials.check(system, environment, output);
        try (StateDirectory directory = StateDirectory.open(stateDirectory(system, environment))) {
            Account account = accounts.open(directory);
            return report(account, collectors(system, directory, output), output);
        } catch (IOException e) {
            output.notice("muster-agent: " + Causes.of(e));
            return e instanceof JoinRefusedException ? ExitStatus.USAGE : ExitStatus.ERROR;
        }
    }

    private List<PostureCollector> collectors(Path system, StateDirectory directory, Output output) throws IOException {
        List<Source> sources = Source.under(system, tagDirectoriesUnder(system, output));
        List<PostureCollector> collectors = new ArrayList<>();
        SoftwareTracker tracker = SoftwareTracker.open(system, sources, directory, output::notice);
        collectors.add(new OsCollector(system, tracker, output::notice));
        collectors.add(new SwimaCollector(dialect, tracker));
        health.collector(system, output::notice).ifPresent(collectors::add);
        return collectors;
    }

    private int report(Account account, List<PostureCollector> collectors, Output output) throws IOException {
        PostureBroker broker = new PostureBroker(account, collectors, Duration.ofSeconds(heartbeatSeconds));
        Reporter reporter = new Reporter(account.server(), collectors, output);
        try {
            if (once) {
                return reporter.assessOnce(broker);
            }
            broker.stayConnected(reporter);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            for (PostureCollector collector : collectors) {
                collector.close();
            }
        }
        return ExitStatus.ERROR;
    }

    /** A directory may be named as the system under the root sees it, or as this one does. */
    private List<Path> tagDirectoriesUnder(Path system, Output output) throws IOException {
        Path outside = root.toAbsolutePath().normalize();
        List<Path> directories = new ArrayList<>();
        for (Path given : tagDirectories) {
            Path absolute = given.toAbsolutePath().normalize();
            Path within = absolute.startsWith(outside) ? outside.relativize(absolute) : given;
            Path directory = Path.of(
                    system.toString(), Path.of("/").resolve(within).normalize().toString());
            if (Links.resolve(system, directory).filter(Files::isDirectory).isEmpty()) {
                output.notice("There is no directory " + directory + " yet; tags that appear there will be reported.");
            }
            directories.add(directory);
        }
        return directories;
    }

    /** By default each pair of login and root has a log of its own. */
    private Path stateDirectory(Path system, Map<String, String> environment) {
        if (state != null) {
            return state;
        }
        String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
        String base = environment.getOrDefault("XDG_STATE_HOME", "");
        return Path.of(
                base.isEmpty() ? home + "/.local/state" : base,
                "muster-agent",
                Digest.of((credentials.identity() + "\n" + system).getBytes(UTF_8)));
    }
}
