package io.muster.agent;

import io.muster.agent.broker.Account;
import io.muster.agent.broker.ServerAddress;
import io.muster.agent.broker.TlsSettings;
import io.muster.agent.host.StateDirectory;
import io.muster.agent.host.TextFile;
import io.muster.agent.join.Enrollment;
import io.muster.agent.join.JoinRoute;
import io.muster.protocol.pttls.Login;
import java.io.IOException;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options by which agent and server find and know each other. None takes a secret, since others can see those. */
final class Credentials {
    private static final String PASSWORD_VARIABLE = "MUSTER_AGENT_PASSWORD";

    @Option(names = "--server", paramLabel = "HOST:PORT", description = "The server's PT-TLS address.")
    private @Nullable ServerAddress server;

    @Option(names = "--ca", paramLabel = "FILE", description = "PEM certificates that the server's must chain to.")
    private @Nullable Path ca;

    @Option(names = "--name", paramLabel = "NAME", description = "The name that this endpoint is enrolled under.")
    private @Nullable String name;

    @Option(
            names = "--password-file",
            paramLabel = "FILE",
            description = "Holds the password. Default: the variable " + PASSWORD_VARIABLE + ".")
    private @Nullable Path passwordFile;

    @Option(names = "--cert", paramLabel = "FILE", description = "A PEM client certificate, in place of a password.")
    private @Nullable Path certificate;

    @Option(names = "--key", paramLabel = "FILE", description = "Its PKCS#8 key. Default: the same file.")
    private @Nullable Path key;

    @Option(
            names = "--join-url",
            paramLabel = "URL",
            description = "Enrolls at this Muster on the first run, as --name or else the host name.")
    private @Nullable URI joinUrl;

    @Option(names = "--join-token-file", paramLabel = "FILE", description = "Holds the join token.")
    private @Nullable Path joinTokenFile;

    /** Gives the account, joining first if that is asked for and has not been done. */
    interface AccountSource {
        Account open(StateDirectory state) throws IOException;
    }

    /** Reads what the options name, and throws if they cannot work. */
    AccountSource check(Path root, Map<String, String> environment, Output output) throws IOException {
        if (joinUrl == null && joinTokenFile == null) {
            Account account = new Account(server(Optional.empty()), tls(Optional.empty()), login(environment));
            return state -> account;
        }
        if (joinUrl == null || joinTokenFile == null || passwordFile != null || certificate != null) {
            throw new IOException(
                    "--join-url and --join-token-file go together, in place of --password-file or --cert");
        }
        JoinRoute route = new JoinRoute(joinUrl, ca == null ? null : TlsSettings.trusting(List.of(ca)));
        Path tokenFile = joinTokenFile;
        return state -> {
            Enrollment enrollment = Enrollment.load(state).orElse(null);
            if (enrollment == null) {
                enrollment = Enrollment.join(route, tokenFile, name == null ? hostName(root) : name, state);
                output.notice("Joined as " + enrollment.name() + ".");
            }
            return new Account(
                    server(enrollment.server()),
                    tls(enrollment.ca()),
                    Login.plain(enrollment.name(), TextFile.readSecret(enrollment.passwordFile())));
        };
    }

    /** Tells one login from another, and is no secret. */
    String identity() {
        if (certificate != null) {
            return certificate.toAbsolutePath().toString();
        }
        return joinUrl == null ? String.valueOf(name) : name + " " + joinUrl;
    }

    private ServerAddress server(Optional<String> fallback) throws IOException {
        return Optional.ofNullable(server)
                .or(() -> fallback.flatMap(ServerAddress::parse))
                .orElseThrow(() -> new IOException("--server is missing: give the server's PT-TLS address"));
    }

    /** After joining, --ca may be the web server's authority alone, so the one that it named counts too. */
    private TlsSettings tls(Optional<Path> joined) throws IOException {
        List<Path> anchors =
                Stream.concat(Stream.ofNullable(ca), joined.stream()).toList();
        if (anchors.isEmpty()) {
            throw new IOException("--ca is missing: give the server's ca.pem");
        }
        return certificate == null
                ? TlsSettings.trusting(anchors)
                : TlsSettings.withClientCertificate(anchors, certificate, key == null ? certificate : key);
    }

    private Login login(Map<String, String> environment) throws IOException {
        if (certificate != null) {
            return Login.certificate();
        }
        if (name == null || name.isBlank()) {
            throw new IOException("--name is missing: give the enrolled name, or a client certificate with --cert");
        }
        if (passwordFile != null) {
            return Login.plain(name, TextFile.readSecret(passwordFile));
        }
        String password = environment.getOrDefault(PASSWORD_VARIABLE, "").strip();
        if (password.isEmpty()) {
            throw new IOException("the password is missing: give --password-file or set " + PASSWORD_VARIABLE);
        }
        return Login.plain(name, password);
    }

    /** Read from the system itself, since Java's own way asks the resolver. */
    private static String hostName(Path root) throws IOException {
        for (String file : List.of("proc/sys/kernel/hostname", "etc/hostname")) {
            Optional<String> text = TextFile.readUnder(root, root.resolve(file));
            if (text.isPresent()) {
                return text.get().strip().toLowerCase(Locale.ROOT);
            }
        }
        throw new NoSuchFileException(root.resolve("etc/hostname").toString());
    }
}
