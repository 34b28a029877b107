package io.muster.local;

import io.muster.embedded.internal.PrivateFiles;
import io.vertx.core.json.JsonObject;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Enrolls this machine and runs the real agent on it once, as any other endpoint would. */
final class SelfAssessment {
    private static final int ATTEMPTS = 3;
    /** The agent's exit status when it got no judgement. */
    private static final int ERROR = 4;

    private final DataDirectory data;
    private final Listeners listeners;
    private final LocalApi api;

    SelfAssessment(DataDirectory data, Listeners listeners, LocalApi api) {
        this.data = data;
        this.listeners = listeners;
        this.api = api;
    }

    void run() throws InterruptedException {
        try {
            Path home = PrivateFiles.createDirectories(data.resolve("agent"));
            if (!Files.exists(home.resolve("password"))) {
                enroll(home);
            }
            String name = Files.readString(home.resolve("name")).strip();
            System.out.println("Assessing this machine as " + name);
            // On a busy machine, services that have only just started can miss their first deadline.
            for (int attempt = 1; runAgent(home, name) == ERROR && attempt < ATTEMPTS; attempt++) {
                System.out.println("Trying again");
            }
        } catch (IOException e) {
            System.out.println("This machine was not assessed: " + e.getMessage());
        }
        System.out.println();
    }

    /** The name is kept, since a host's own may change. A name that is enrolled already is left to its holder. */
    private void enroll(Path home) throws IOException, InterruptedException {
        String name = hostName();
        JsonObject enrollment = api.create("/enrollments", new JsonObject().put("endpoint", name));
        PrivateFiles.write(home.resolve("name"), name);
        PrivateFiles.write(home.resolve("password"), enrollment.getString("password"));
    }

    private int runAgent(Path home, String name) throws IOException, InterruptedException {
        Process agent = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-jar",
                        System.getProperty("muster.agent-jar", "muster-agent.jar"),
                        "--once",
                        "--server=" + listeners.ptTlsAddress(),
                        "--ca=" + data.resolve("ca.pem"),
                        "--name=" + name,
                        "--password-file=" + home.resolve("password"),
                        "--state=" + home.resolve("state"))
                .redirectErrorStream(true)
                .start();
        try (BufferedReader output = agent.inputReader(Charset.defaultCharset())) {
            output.lines().forEach(line -> System.out.println("  " + line));
            return agent.waitFor();
        } finally {
            agent.destroy();
        }
    }

    private static String hostName() throws IOException {
        Path kernel = Path.of("/proc/sys/kernel/hostname");
        String name;
        try {
            // The JDK also looks the name up, which is slow or fails where DNS does not know it.
            name = Files.exists(kernel)
                    ? Files.readAllLines(kernel).get(0)
                    : InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            name = "";
        }
        String plain = name.toLowerCase(Locale.ROOT).replaceAll("^[^a-z0-9]+|[^a-z0-9._-]", "");
        return plain.isEmpty() ? "localhost" : plain;
    }
}
