package io.muster.e2e.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Child;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A built checkout: a release from git history, or main. */
record Release(String version, Path checkout) {
    static final Release MAIN = new Release(System.getProperty("muster.version"), Outside.project());

    private static final int NO_HISTORY = 3;

    /** Every release, with the server, the agent and the command line built. */
    static List<Release> withPrograms() {
        return build("programs");
    }

    /** Every release, with only the public jars built, which is much quicker. */
    static List<Release> withLibraries() {
        return build("libraries");
    }

    Path launcher() {
        return checkout.resolve("muster");
    }

    Path agentJar() {
        return checkout.resolve("agent/target/muster-agent.jar");
    }

    /** The folder that has the schemas jar and the libraries that it needs. */
    Path serverLibraries() {
        return checkout.resolve("local/target/quarkus-app/lib/main");
    }

    /** A module's jar, wherever this release keeps that module. */
    Path jar(String artifact) throws IOException {
        String jar = "target/" + artifact + "-" + version + ".jar";
        try (Stream<Path> found = Files.find(checkout, 4, (file, attributes) -> file.endsWith(jar))) {
            return found.findFirst().orElseThrow(() -> new AssertionError(checkout + " has no " + jar));
        }
    }

    @Override
    public String toString() {
        return version;
    }

    private static List<Release> build(String part) {
        Child script = Child.run(Outside.program("bash"), ".ci/build-releases", part);
        Outside.require(Optional.of(script.status()).filter(status -> status != NO_HISTORY), script.err());
        List<Release> releases = script.succeeded()
                .lines()
                .map(line -> line.split("=", 2))
                .map(fields -> new Release(fields[0], Path.of(fields[1])))
                .toList();
        assertThat(releases).as(".ci/releases").isNotEmpty();
        return releases;
    }
}
