package io.muster.agent.join;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.agent.host.Causes;
import io.muster.agent.host.Digest;
import io.muster.agent.host.StateDirectory;
import io.muster.agent.host.TextFile;
import io.muster.protocol.Bytes;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Optional;
import java.util.Properties;

/**
 * What joining left in the state directory.
 *
 * @param server the PT-TLS address, if the server gave one
 * @param ca the PT-TLS authority's certificate, if the server gave one
 */
public record Enrollment(String name, Path passwordFile, Optional<String> server, Optional<Path> ca) {
    private static final String FILE = "enrollment";
    private static final String PASSWORD_FILE = "password";
    private static final String CA_FILE = "ca.pem";
    private static final String VERSION = "1";
    private static final int PASSWORD_BYTES = 32;

    /** Empty until this agent has joined. */
    public static Optional<Enrollment> load(StateDirectory state) throws IOException {
        Path file = state.resolve(FILE);
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        Properties saved = new Properties();
        saved.load(new StringReader(TextFile.read(file)));
        String name = saved.getProperty("name");
        if (name == null || !VERSION.equals(saved.getProperty("version"))) {
            throw new JoinRefusedException(file + " is damaged; delete it to join again");
        }
        return Optional.of(new Enrollment(
                name,
                state.resolve(PASSWORD_FILE),
                Optional.of(saved.getProperty("server", "")).filter(server -> !server.isEmpty()),
                Optional.of(state.resolve(CA_FILE)).filter(Files::exists)));
    }

    /** The password is made here and is on disk before the claim, so a crash cannot leave the name taken and lost. */
    public static Enrollment join(JoinRoute route, Path tokenFile, String name, StateDirectory state)
            throws IOException {
        String token = token(tokenFile);
        if (!Files.exists(state.resolve(PASSWORD_FILE))) {
            state.replace(PASSWORD_FILE, Bytes.utf8(newPassword() + "\n"));
        }
        String password = TextFile.readSecret(state.resolve(PASSWORD_FILE));
        JoinRoute.Welcome welcome = route.claim(token, name, Digest.sha256(password.getBytes(UTF_8)));
        if (!welcome.ca().isEmpty()) {
            state.replace(CA_FILE, Bytes.utf8(welcome.ca()));
        }
        Properties saved = new Properties();
        saved.setProperty("version", VERSION);
        saved.setProperty("name", name);
        saved.setProperty("server", welcome.server());
        StringWriter text = new StringWriter();
        saved.store(text, null);
        state.replace(FILE, Bytes.utf8(text.toString()));
        return load(state).orElseThrow();
    }

    private static String token(Path file) throws JoinRefusedException {
        String token;
        try {
            token = TextFile.readSecret(file);
        } catch (IOException e) {
            throw new JoinRefusedException(Causes.of(e));
        }
        if (!token.matches("\\p{Graph}+")) {
            throw new JoinRefusedException(file + " does not hold a join token");
        }
        return token;
    }

    private static String newPassword() {
        byte[] random = new byte[PASSWORD_BYTES];
        new SecureRandom().nextBytes(random);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(random);
    }
}
