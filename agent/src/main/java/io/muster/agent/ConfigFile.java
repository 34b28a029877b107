package io.muster.agent;

import io.muster.agent.host.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Options in a file, one {@code name = value} a line. */
final class ConfigFile {
    private ConfigFile() {}

    /** The file's settings as command-line arguments. Relative paths start at the file's directory. */
    static List<String> arguments(Path file, CommandSpec command) throws IOException {
        List<String> arguments = new ArrayList<>();
        List<String> lines = TextFile.read(file).lines().map(String::strip).toList();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            int equals = line.indexOf('=');
            if (equals < 0) {
                throw new IOException(file + " line " + (i + 1) + ": expected \"name = value\"");
            }
            String name =
                    line.substring(0, equals).strip().toLowerCase(Locale.ROOT).replace('_', '-');
            OptionSpec option = command.optionsMap().get("--" + name);
            if (option == null || name.equals("config")) {
                throw new IOException(file + " line " + (i + 1) + ": there is no setting \"" + name
                        + "\"; muster-agent --help lists them");
            }
            String value = line.substring(equals + 1).strip().replaceFirst("^([\"'])(.*)\\1$", "$2");
            if (option.type() == Path.class) {
                value = file.toAbsolutePath().resolveSibling(value).toString();
            } else if (option.type() == boolean.class) {
                value = value.replaceFirst("(?i)^(yes|on|1)$", "true").replaceFirst("(?i)^(no|off|0)$", "false");
            }
            arguments.add("--" + name + "=" + value);
        }
        return arguments;
    }
}
