package io.muster.gateway.pttls;

import io.muster.protocol.internal.SavedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The content of the listener's PEM files at one moment. */
record TlsFiles(String certificate, String key, Optional<String> clientCa) {
    /** Blocks. */
    static TlsFiles read(PtTlsSettings settings) {
        return new TlsFiles(
                text("certificate", settings.certificate()),
                text("key", settings.key()),
                settings.clientCa().map(path -> text("client-ca", Optional.of(path))));
    }

    /** Leaves out the key. */
    @Override
    public String toString() {
        return "TlsFiles";
    }

    private static String text(String setting, Optional<Path> path) {
        String name = "muster.gateway.pt-tls." + setting;
        try {
            return SavedText.decode(
                    Files.readAllBytes(path.orElseThrow(() -> new IllegalArgumentException(name + " is not set"))));
        } catch (IOException e) {
            throw new IllegalArgumentException("Cannot read " + name + ": " + e, e);
        }
    }
}
