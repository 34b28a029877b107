package io.muster.cli.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the instance: --data, then MUSTER_URL, MUSTER_DATA, ./.muster and the directory that was started last. */
final class Discovery {
    private final Map<String, String> environment;
    private final Path workingDirectory;

    Discovery(Map<String, String> environment, Path workingDirectory) {
        this.environment = environment;
        this.workingDirectory = workingDirectory;
    }

    Instance find(@Nullable Path data) {
        if (data != null) {
            return named(data);
        }
        return variable("MUSTER_URL")
                .map(this::remote)
                .or(() -> variable("MUSTER_DATA").map(Path::of).map(this::named))
                .or(() -> runningIn(workingDirectory.resolve(".muster")))
                .or(() -> lastStarted().flatMap(this::runningIn))
                .orElseThrow(() -> new Failure(
                        Exit.UNAVAILABLE,
                        "No Muster is running here. Start one with 'muster up', or set MUSTER_URL and MUSTER_TOKEN."));
    }

    /** A local instance's token is never a fallback here: it must not be sent to another server. */
    private Instance remote(String url) {
        if (!isHttp(url)) {
            throw new Failure(Exit.USAGE, "MUSTER_URL must look like https://muster.example.org, not '" + url + "'.");
        }
        String token = variable("MUSTER_TOKEN")
                .orElseThrow(() -> new Failure(Exit.DENIED, "MUSTER_URL is set, so MUSTER_TOKEN must be set too."));
        Path ca = variable("MUSTER_CA").map(workingDirectory::resolve).orElse(null);
        return new Instance(url.replaceFirst("(/api/v1)?/*$", ""), checked(token), ca, null);
    }

    private Instance named(Path data) {
        return runningIn(workingDirectory.resolve(data))
                .orElseThrow(() -> new Failure(
                        Exit.UNAVAILABLE,
                        "No Muster is running in " + data + ". Start it with 'muster up --data " + data + "'."));
    }

    private Optional<Instance> runningIn(Path data) {
        Path file = data.resolve("instance.json");
        try {
            JsonNode instance = Json.read(Files.readAllBytes(file));
            // The file outlives a kill -9, and by now its port may be another program's.
            if (ProcessHandle.of(instance.path("pid").asLong()).isEmpty()) {
                return Optional.empty();
            }
            file = data.resolve("admin.token");
            String token = checked(Files.readString(file).strip());
            return Optional.of(new Instance(Json.text(instance, "url"), token, null, data));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw Failure.ofFile(file, e);
        }
    }

    private Optional<Path> lastStarted() {
        return variable("XDG_STATE_HOME")
                .map(Path::of)
                .or(() -> variable("HOME").map(home -> Path.of(home, ".local", "state")))
                .map(state -> state.resolve("muster").resolve("last-data-dir"))
                .filter(Files::isReadable)
                .map(file -> {
                    try {
                        return Path.of(Files.readString(file).strip());
                    } catch (IOException e) {
                        throw Failure.ofFile(file, e);
                    }
                });
    }

    private Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    /** The HTTP client would refuse such a token too, in a message that quotes it. */
    private static String checked(String token) {
        if (!token.matches("[!-~]+")) {
            throw new Failure(Exit.DENIED, "The token holds a space, a line break or a character that is not ASCII.");
        }
        return token;
    }

    private static boolean isHttp(String url) {
        try {
            URI uri = new URI(url);
            return ("http".equalsIgnoreCase(uri.getScheme()) || "https".equalsIgnoreCase(uri.getScheme()))
                    && uri.getHost() != null
                    && uri.getRawQuery() == null
                    && uri.getRawFragment() == null;
        } catch (URISyntaxException e) {
            return false;
        }
    }
}
