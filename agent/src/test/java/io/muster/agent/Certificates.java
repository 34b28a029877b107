package io.muster.agent;

import io.muster.testing.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** Self-signed server certificates, made by openssl. */
final class Certificates {
    private static final String STORE_PASSWORD = "password";

    private Certificates() {}

    record Identity(Path pem, SSLContext context) {}

    /** For subject alternative names such as {@code DNS:localhost}; with none, only the common name says localhost. */
    static Identity issue(Path parent, String names) throws IOException, GeneralSecurityException {
        Path directory = Files.createTempDirectory(parent, "tls");
        Path pem = directory.resolve("certificate.pem");
        Path key = directory.resolve("key.pem");
        Path bundle = directory.resolve("bundle.p12");
        String extension = names.isEmpty() ? "keyUsage=digitalSignature" : "subjectAltName=" + names;
        Programs.run("openssl", "ecparam", "-genkey", "-name", "prime256v1", "-out", key);
        Programs.run(
                "openssl", "req", "-x509", "-key", key, "-subj", "/CN=localhost", "-addext", extension, "-out", pem);
        Programs.run(
                "openssl",
                "pkcs12",
                "-export",
                "-in",
                pem,
                "-inkey",
                key,
                "-passout",
                "pass:" + STORE_PASSWORD,
                "-out",
                bundle);

        KeyStore store = KeyStore.getInstance("PKCS12");
        try (InputStream in = Files.newInputStream(bundle)) {
            store.load(in, STORE_PASSWORD.toCharArray());
        }
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, STORE_PASSWORD.toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        return new Identity(pem, context);
    }
}
