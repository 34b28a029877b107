package io.muster.gateway.pttls;

import io.muster.protocol.internal.SavedText;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.core.net.SSLOptions;
import io.vertx.core.net.impl.KeyStoreHelper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;

/** The content of the listener's PEM files at one moment. */
record TlsFiles(String certificate, String key, Optional<String> clientCa) {
    static final Set<String> PROTOCOLS = Set.of("TLSv1.2", "TLSv1.3");

    /** Blocks. */
    static TlsFiles read(PtTlsSettings settings) {
        return new TlsFiles(
                text("certificate", settings.certificate()),
                text("key", settings.key()),
                settings.clientCa().map(path -> text("client-ca", Optional.of(path))));
    }

    /**
     * Returns when the certificate expires.
     *
     * @throws IllegalArgumentException when the files are unusable, as they are halfway through a renewal
     */
    Instant verify(Vertx vertx) {
        try {
            KeyStore store = keyPair().loadKeyStore(vertx);
            String alias = store.aliases().nextElement();
            X509Certificate leaf = (X509Certificate) store.getCertificate(alias);
            if (!belongsTo((PrivateKey) store.getKey(alias, KeyStoreHelper.DUMMY_PASSWORD.toCharArray()), leaf)) {
                throw new GeneralSecurityException("the key does not belong to the first certificate");
            }
            if (clientCa.isPresent()) {
                trust(clientCa.get()).loadKeyStore(vertx);
            }
            return leaf.getNotAfter().toInstant();
        } catch (Exception e) {
            throw new IllegalArgumentException(
                    "The PT-TLS certificate, key or client-ca is unusable: " + e.getMessage(), e);
        }
    }

    SSLOptions toOptions() {
        return new SSLOptions()
                .setEnabledSecureTransportProtocols(PROTOCOLS)
                .setKeyCertOptions(keyPair())
                .setTrustOptions(clientCa.map(TlsFiles::trust).orElse(null));
    }

    /** Leaves out the key. */
    @Override
    public String toString() {
        return "TlsFiles";
    }

    private PemKeyCertOptions keyPair() {
        return new PemKeyCertOptions().setCertValue(Buffer.buffer(certificate)).setKeyValue(Buffer.buffer(key));
    }

    private static PemTrustOptions trust(String authorities) {
        return new PemTrustOptions().addCertValue(Buffer.buffer(authorities));
    }

    private static boolean belongsTo(PrivateKey key, X509Certificate certificate) throws GeneralSecurityException {
        Signature signature =
                Signature.getInstance(key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
        signature.initSign(key);
        byte[] proof = signature.sign();
        signature.initVerify(certificate.getPublicKey());
        return signature.verify(proof);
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
