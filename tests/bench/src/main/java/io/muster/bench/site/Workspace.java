package io.muster.bench.site;

import io.muster.embedded.internal.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a run finds the built product and keeps its files, and how it starts a JVM.
 *
 * @param profile whether each JVM leaves a flight recording beside its log
 */
public record Workspace(Path checkout, Path directory, List<String> javaOptions, boolean profile) {
    /** An empty directory of this run. An earlier run's files stay until then, for reading logs. */
    public Path fresh(String name) throws IOException {
        PrivateFiles.deleteTree(directory.resolve(name));
        return Files.createDirectories(directory.resolve(name)).toRealPath();
    }

    /** The start of a command that runs this JVM's Java. */
    public static List<String> java() {
        return new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    }

    /** The command that runs one of the benchmark's own main classes. */
    public List<String> main(Path home, String name, Class<?> type, List<String> arguments) {
        List<String> command = java();
        command.addAll(options(home, name));
        command.add("-Djava.util.logging.manager=org.jboss.logmanager.LogManager");
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), type.getName()));
        command.addAll(arguments);
        return command;
    }

    List<String> options(Path home, String name) {
        List<String> options = new ArrayList<>(javaOptions);
        options.addAll(recording(home, name));
        return options;
    }

    List<String> recording(Path home, String name) {
        return profile
                ? List.of("-XX:StartFlightRecording=settings=profile,filename=" + home.resolve(name + ".jfr"))
                : List.of();
    }
}
