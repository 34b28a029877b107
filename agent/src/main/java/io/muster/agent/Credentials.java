package io.muster.agent;

import io.muster.agent.broker.TlsSettings;
import io.muster.agent.host.TextFile;
import io.muster.protocol.pttls.Login;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options by which agent and server know each other. No option takes a password, since others can see those. */
final class Credentials {
    private static final String PASSWORD_VARIABLE = "MUSTER_AGENT_PASSWORD";

    @Option(names = "--ca", paramLabel = "FILE", description = "PEM certificates that the server's must chain to.")
    private @Nullable Path ca;

    @Option(names = "--name", paramLabel = "NAME", description = "The name that this endpoint was enrolled under.")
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

    TlsSettings tls() throws IOException {
        if (ca == null) {
            throw new IOException("--ca is missing: give the server's ca.pem");
        }
        return certificate == null
                ? TlsSettings.trusting(ca)
                : TlsSettings.withClientCertificate(ca, certificate, key == null ? certificate : key);
    }

    Login login(Map<String, String> environment) throws IOException {
        if (certificate != null) {
            return Login.certificate();
        }
        if (name == null || name.isBlank()) {
            throw new IOException("--name is missing: give the enrolled name, or a client certificate with --cert");
        }
        String password =
                passwordFile == null ? environment.getOrDefault(PASSWORD_VARIABLE, "") : TextFile.read(passwordFile);
        if (password.isBlank()) {
            throw new IOException(
                    passwordFile == null
                            ? "the password is missing: give --password-file or set " + PASSWORD_VARIABLE
                            : passwordFile + " is empty");
        }
        return Login.plain(name, password.strip());
    }

    /** Tells one login from another, and is no secret. */
    String identity() {
        return certificate == null ? String.valueOf(name) : certificate.toAbsolutePath().toString();
    }
}
