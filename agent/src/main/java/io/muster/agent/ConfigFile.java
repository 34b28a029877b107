package io.muster.agent;

import io.muster.agent.host.TextFile;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Options in a file, one {@code name = value} a line. */
final class ConfigFile {
    private static final Pattern QUOTED_OR_COMMENT = Pattern.compile("\"[^\"]*\"|'[^']*'|(?<!\\S)#");
    private static final int REPLACEMENT_CHARACTER = 0xFFFD;

    private ConfigFile() {}

    /** The file's settings as command-line arguments. Relative paths start at the file's directory. */
    static List<String> arguments(Path file, CommandSpec command) throws IOException {
        List<String> arguments = new ArrayList<>();
        List<String> lines = TextFile.read(file).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            // Text copied from a web page has no-break spaces.
            String line = withoutComment(lines.get(i).replace('\u00a0', ' ')).strip();
            if (!line.isEmpty()) {
                arguments.add(argument(line, file, file + " line " + (i + 1) + ": ", command));
            }
        }
        return arguments;
    }

    private static String argument(String line, Path file, String place, CommandSpec command) throws IOException {
        if (line.indexOf(REPLACEMENT_CHARACTER) >= 0) {
            throw new IOException(place + "this is not Unicode; save the file as UTF-8");
        }
        int equals = line.indexOf('=');
        if (equals < 0 || equals == line.length() - 1) {
            throw new IOException(place + "expected \"name = value\"");
        }
        String name = line.substring(0, equals).strip().toLowerCase(Locale.ROOT).replace('_', '-');
        OptionSpec option = command.optionsMap().get("--" + name);
        if (option == null || name.equals("config")) {
            throw new IOException(place + "there is no setting \"" + name + "\"; muster-agent --help lists them");
        }
        String value = line.substring(equals + 1).strip().replaceFirst("^([\"'])(.*)\\1$", "$2");
        if (option.type() == Path.class) {
            try {
                value = file.toAbsolutePath().resolveSibling(value).toString();
            } catch (InvalidPathException e) {
                throw new IOException(place + "this is no path in the current locale: " + e.getMessage(), e);
            }
        } else if (option.type() == boolean.class) {
            value = value.replaceFirst("(?i)^(yes|on|1)$", "true").replaceFirst("(?i)^(no|off|0)$", "false");
        }
        return "--" + name + "=" + value;
    }

    /** As in a shell, a comment starts with a "#" that begins a word and is not in quotes. */
    private static String withoutComment(String line) {
        Matcher found = QUOTED_OR_COMMENT.matcher(line);
        while (found.find()) {
            if (found.group().equals("#")) {
                return line.substring(0, found.start());
            }
        }
        return line;
    }
}
