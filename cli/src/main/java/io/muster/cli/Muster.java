package io.muster.cli;

import io.muster.cli.api.Context;
import io.muster.cli.command.AdvisoriesCommand;
import io.muster.cli.command.AuditCommand;
import io.muster.cli.command.CompletionCommand;
import io.muster.cli.command.ConsoleCommand;
import io.muster.cli.command.EndpointsCommand;
import io.muster.cli.command.EnrollCommand;
import io.muster.cli.command.EnrollmentsCommand;
import io.muster.cli.command.JoinTokensCommand;
import io.muster.cli.command.Moment;
import io.muster.cli.command.PolicyCommand;
import io.muster.cli.command.SimulateCommand;
import io.muster.cli.command.SoftwareCommand;
import io.muster.cli.command.SubscriptionsCommand;
import io.muster.cli.command.TokensCommand;
import io.muster.cli.command.UpCommand;
import io.muster.cli.command.VerdictsCommand;
import io.muster.cli.command.VulnerabilitiesCommand;
import io.muster.cli.command.WatchCommand;
import io.muster.cli.decode.DecodeCommand;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.cli.terminal.Terminal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.lang.reflect.Constructor;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code muster} command. */
@Command(
        name = "muster",
        description = "Tells you what is installed on each endpoint, and whether it passes policy.",
        synopsisSubcommandLabel = "COMMAND",
        commandListHeading = "%nCommands:%n",
        exitCodeListHeading = "%nExit codes:%n",
        footer = {
            "",
            "A local Muster is found by itself. For another, set MUSTER_URL and MUSTER_TOKEN.",
            "",
            "Examples:",
            "  muster up",
            "  muster endpoints --result noncompliant",
            "  muster policy dry-run policy.yaml",
            "  muster verdicts --follow"
        })
public final class Muster {
    private static final List<Class<?>> COMMANDS = List.of(
            UpCommand.class,
            ConsoleCommand.class,
            EndpointsCommand.class,
            SoftwareCommand.class,
            VerdictsCommand.class,
            WatchCommand.class,
            PolicyCommand.class,
            AdvisoriesCommand.class,
            VulnerabilitiesCommand.class,
            EnrollCommand.class,
            EnrollmentsCommand.class,
            JoinTokensCommand.class,
            SubscriptionsCommand.class,
            TokensCommand.class,
            AuditCommand.class,
            SimulateCommand.class,
            DecodeCommand.class,
            CompletionCommand.class);

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Muster() {}

    // Before Java 22, and by default again since 25, there is a console only when a terminal is attached.
    @SuppressWarnings("SystemConsoleNull")
    public static void main(String[] args) {
        Terminal terminal = new Terminal(
                writer(FileDescriptor.out), writer(FileDescriptor.err), System.console() != null, Ansi.AUTO.enabled());
        System.exit(run(
                new Context(System.getenv(), Path.of(""), System.in, terminal, Clock.system(ZoneId.systemDefault())),
                args));
    }

    static int run(Context context, String... args) {
        Terminal terminal = context.terminal();
        CommandLine muster = commandLine(context, needed(args));
        try {
            return muster.execute(args.length == 0 ? new String[] {"--help"} : args);
        } finally {
            terminal.out().flush();
            terminal.err().flush();
        }
    }

    /** Reading every command's annotations would take longer than most commands do. */
    private static List<Class<?>> needed(String... args) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> args.length > 0
                        && command.getAnnotation(Command.class).name().equals(args[0]))
                .toList();
        return named.isEmpty() || named.contains(CompletionCommand.class) ? COMMANDS : named;
    }

    static CommandLine commandLine(Context context) {
        return commandLine(context, COMMANDS);
    }

    private static CommandLine commandLine(Context context, List<Class<?>> commands) {
        Terminal terminal = context.terminal();
        CommandLine muster = new CommandLine(new Muster(), new Injector(context));
        commands.forEach(muster::addSubcommand);
        Map<String, String> exitCodes = new LinkedHashMap<>();
        Arrays.stream(Exit.values()).forEach(exit -> exitCodes.put(String.valueOf(exit.code()), exit.meaning()));
        String release = Objects.requireNonNullElse(Muster.class.getPackage().getImplementationVersion(), "unpackaged");
        muster.getCommandSpec().version("muster " + release).usageMessage().exitCodeList(exitCodes);
        return muster.addMixin("context", context)
                .registerConverter(Instant.class, text -> Moment.parse(text, context.clock()))
                .registerConverter(Duration.class, Moment::span)
                .setCaseInsensitiveEnumValuesAllowed(true)
                // An npm package's name starts with @, and names no file of arguments.
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(30)
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setParameterExceptionHandler((mistake, args) -> misused(mistake, terminal))
                .setExecutionExceptionHandler((thrown, command, parsed) -> failed(thrown, terminal));
    }

    private static int misused(ParameterException mistake, Terminal terminal) {
        terminal.remark("muster: " + mistake.getMessage());
        UnmatchedArgumentException.printSuggestions(mistake, terminal.err());
        terminal.remark("See '" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return Exit.USAGE.code();
    }

    private static int failed(Exception thrown, Terminal terminal) throws Exception {
        if (thrown instanceof Terminal.Closed) {
            return Exit.OK.code();
        }
        if (thrown instanceof Failure failure) {
            terminal.remark("muster: " + failure.getMessage());
            failure.details().forEach(detail -> terminal.remark("  " + detail));
            return failure.exit().code();
        }
        throw thrown;
    }

    private static PrintWriter writer(FileDescriptor descriptor) {
        return new PrintWriter(new FileOutputStream(descriptor), false, StandardCharsets.UTF_8);
    }

    /** Hands the context to each command whose constructor asks for it. */
    private record Injector(Context context) implements CommandLine.IFactory {
        @Override
        public <T> T create(Class<T> type) throws Exception {
            for (Constructor<?> constructor : type.getConstructors()) {
                if (Arrays.equals(constructor.getParameterTypes(), new Class<?>[] {Context.class})) {
                    return type.cast(constructor.newInstance(context));
                }
            }
            return CommandLine.defaultFactory().create(type);
        }
    }
}
