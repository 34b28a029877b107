package io.muster.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class ConfigFileTest {
    private static final CommandSpec COMMAND = CommandSpec.create()
            .addOption(OptionSpec.builder("--name").type(String.class).build())
            .addOption(OptionSpec.builder("--ca").type(Path.class).build());

    @TempDir
    private Path directory;

    @Test
    void aCommentStartsAtAWordOutsideQuotes() throws IOException {
        Path file = Files.writeString(directory.resolve("agent.conf"), """
                name = a  # it's checked
                name = b#c
                name = "d # e" # f
                name =\u00a0g
                """);

        assertThat(ConfigFile.arguments(file, COMMAND))
                .containsExactly("--name=a", "--name=b#c", "--name=d # e", "--name=g");
    }

    @ParameterizedTest
    @CsvSource({"name = wéb, save the file as UTF-8", "ca =, expected", "name web, expected", "ca = a\0b, is no path"})
    void aFaultIsNamedWithItsLine(String line, String cause) throws IOException {
        Path file = Files.writeString(directory.resolve("agent.conf"), "# café\n" + line, ISO_8859_1);

        assertThatIOException()
                .isThrownBy(() -> ConfigFile.arguments(file, COMMAND))
                .withMessageContainingAll("agent.conf line 2: ", cause);
    }
}
