package io.muster.e2e.harness;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.testing.Outside;
import io.muster.testing.ScratchSystem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** An enrolled endpoint: a scratch system with the real agent on it. The agent's state lasts from run to run. */
public final class ScratchAgent implements AutoCloseable {
    public static final Path JAR = Outside.project().resolve("agent/target/muster-agent.jar");

    private final Muster muster;
    private final String name;
    private final String password;
    private final ScratchSystem system = new ScratchSystem(Scratch.directory("agent"));
    private Path jar = JAR;
    private Child connected;

    /** Enrolls a name that starts with the prefix. The system has no packages, and the agent is not yet running. */
    public ScratchAgent(Muster muster, String prefix) {
        this.muster = muster;
        this.name = Scratch.name(prefix);
        this.password = muster.enroll(name);
    }

    /** Starts the agent's jar with just these arguments. */
    public static Child launch(Map<String, String> environment, List<?> arguments) {
        return launch(JAR, environment, arguments);
    }

    private static Child launch(Path jar, Map<String, String> environment, List<?> arguments) {
        List<Object> command = new ArrayList<>(Child.java());
        command.addAll(List.of("-jar", jar));
        command.addAll(arguments);
        return Child.start(Outside.project(), environment, command);
    }

    /** Takes another build of the agent for every later run. */
    public ScratchAgent useJar(Path other) {
        jar = other;
        return this;
    }

    public String name() {
        return name;
    }

    public ScratchSystem system() {
        return system;
    }

    /** Runs one assessment to its end. Options override the usual ones. */
    public Child once(Object... options) {
        List<Object> all = new ArrayList<>(List.of(options));
        all.add("--once");
        return start(all).finish("");
    }

    /** Starts an agent that stays connected until {@link #close()}, and waits for its first result. */
    public Child connect(Object... options) {
        connected = start(List.of(options));
        return connected.awaitOutput("Result: ");
    }

    /** Waits until the latest result that the connected agent heard is this one. */
    public void awaitResult(String result) {
        Eventually.eventually(() -> {
            String out = connected.out();
            assertThat(out.substring(out.lastIndexOf("Result: ")))
                    .as("%s", connected)
                    .startsWith("Result: " + result);
        });
    }

    /** The stored inventory, each item as "name version". */
    public List<String> storedSoftware() {
        Api.Response endpoint = muster.api().get("/endpoints/" + name);
        assertThat(endpoint.status()).as(endpoint.text()).isEqualTo(200);
        return muster.api().items("/endpoints/" + name + "/software").stream()
                .map(item ->
                        item.path("name").asText() + " " + item.path("version").asText())
                .toList();
    }

    /** Stops the connected agent, if there is one. */
    @Override
    public void close() {
        if (connected != null) {
            connected.close();
        }
    }

    private Child start(List<Object> options) {
        List<Object> arguments = new ArrayList<>();
        arguments.addAll(List.of("--server", "127.0.0.1:" + muster.ptTlsPort(), "--ca", muster.ca(), "--name", name));
        arguments.addAll(List.of("--root", system.root(), "--state", system.beside("state")));
        arguments.addAll(options);
        return launch(jar, Map.of("MUSTER_AGENT_PASSWORD", password), arguments);
    }
}
