package io.muster.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.cli.api.Context;
import io.muster.cli.terminal.Terminal;
import io.muster.testing.Outside;
import io.muster.testing.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** What the command does before it calls a server. */
class MusterTest {
    private static final Pattern EXAMPLE = Pattern.compile("(?<=muster )[^|>)&#]+");
    private static final Pattern WORD = Pattern.compile("'[^']*'|\\S+");

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path directory;

    @Test
    void everyCommandHasAnExampleAndEveryExampleParses() {
        CommandLine muster = Muster.commandLine(context());
        withSubcommands(muster)
                .filter(command -> !command.getCommandName().equals("up"))
                .forEach(command -> {
                    List<String> examples = Stream.of(
                                    command.getCommandSpec().usageMessage().footer())
                            .filter(line -> line.startsWith("  "))
                            .flatMap(line -> EXAMPLE.matcher(line).results().map(MatchResult::group))
                            .toList();
                    assertThat(examples).as(command.getCommandName()).isNotEmpty();
                    examples.forEach(example -> muster.parseArgs(words(example)));
                });
    }

    @Test
    void theManualNamesEveryCommand() throws IOException {
        String manual = Files.readString(Outside.project().resolve("docs/cli.md"));
        assertThat(withSubcommands(Muster.commandLine(context()))
                        .map(command -> command.getCommandSpec().qualifiedName()))
                .allSatisfy(name -> assertThat(manual).contains("`" + name.replaceFirst("^muster ", "")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            endpionts                              | 2 | Did you mean: muster endpoints
            endpoints --result fine                | 2 | but was 'fine'
            software --at 2h                       | 2 | --at needs --endpoint
            software --endpoint a --at noon        | 2 | is no time
            simulate --endpoints 0                 | 2 | from 1 to 100,000
            advisories import absent.zip           | 1 | absent.zip: no such file
            endpoints                              | 5 | No Muster is running here
            """)
    void aMistakeGetsItsCauseAndItsExitCode(String line, int exit, String cause) {
        assertThat(Muster.run(context(), words(line))).isEqualTo(exit);
        assertThat(err.toString()).startsWith("muster: ").contains(cause).doesNotContain("\tat ");
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void bashCompletesASubcommand() throws IOException {
        assertThat(Muster.run(context(), "completion")).isZero();
        Path script = Files.writeString(directory.resolve("completion"), out.toString());
        String typing = """
                source "$0"; COMP_LINE='muster policy dr'; COMP_WORDS=($COMP_LINE); COMP_CWORD=2
                _complete_muster 2>/dev/null; echo "${COMPREPLY[@]}"
                """;
        assertThat(Programs.run("bash", "-c", typing, script)).isEqualTo("dry-run\n");
    }

    private static Stream<CommandLine> withSubcommands(CommandLine command) {
        return Stream.concat(
                Stream.of(command), command.getSubcommands().values().stream().flatMap(MusterTest::withSubcommands));
    }

    private static String[] words(String line) {
        return WORD.matcher(line)
                .results()
                .map(word -> word.group().replace("'", ""))
                .toArray(String[]::new);
    }

    private Context context() {
        Terminal terminal = new Terminal(new PrintWriter(out), new PrintWriter(err), false, false);
        return new Context(Map.of(), directory, InputStream.nullInputStream(), terminal, Clock.systemUTC());
    }
}
