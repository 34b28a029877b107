package io.muster.gateway.pttls;

import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.PemTrustOptions;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;

/**
 * The listener's TLS under one version of its files. Vert.x could hold this, but it drops the connections that arrive
 * while it takes a new certificate.
 */
record Tls(TlsFiles files, SSLContext context, Optional<X509TrustManager> clientAuthorities, Instant expiry) {
    /** @throws IllegalArgumentException when the files are unusable, as they are halfway through a renewal */
    static Tls load(TlsFiles files, Vertx vertx) {
        try {
            if (files.key().contains("ENCRYPTED PRIVATE KEY") || files.key().contains("4,ENCRYPTED")) {
                throw new GeneralSecurityException("the key is encrypted. Decrypt it with openssl pkey");
            }
            PemKeyCertOptions pair = new PemKeyCertOptions()
                    .setCertValue(Buffer.buffer(files.certificate()))
                    .setKeyValue(Buffer.buffer(files.key()));
            KeyManager[] keys = pair.getKeyManagerFactory(vertx).getKeyManagers();
            X509KeyManager own = (X509KeyManager) keys[0];
            String alias = pair.loadKeyStore(vertx).aliases().nextElement();
            X509Certificate leaf = own.getCertificateChain(alias)[0];
            if (!belongsTo(own.getPrivateKey(alias), leaf)) {
                throw new GeneralSecurityException("the key does not belong to the first certificate");
            }
            TrustManager[] trust = {};
            if (files.clientCa().isPresent()) {
                trust = new PemTrustOptions()
                        .addCertValue(Buffer.buffer(files.clientCa().get()))
                        .getTrustManagerFactory(vertx)
                        .getTrustManagers();
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys, trust, null);
            return new Tls(
                    files,
                    context,
                    Arrays.stream(trust).map(X509TrustManager.class::cast).findFirst(),
                    leaf.getNotAfter().toInstant());
        } catch (Exception e) {
            throw new IllegalArgumentException(
                    "The PT-TLS certificate, key or client-ca is unusable: " + e.getMessage(), e);
        }
    }

    SSLEngine newEngine() {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        engine.setEnabledProtocols(new String[] {"TLSv1.2", "TLSv1.3"});
        engine.setWantClientAuth(clientAuthorities.isPresent());
        return engine;
    }

    /** The client's certificate. It is checked again, since a resumed session may outlive it or its authority. */
    Optional<X509Certificate> trustedClient(SSLEngine engine) {
        if (clientAuthorities.isEmpty()) {
            return Optional.empty();
        }
        try {
            X509Certificate[] chain = Arrays.stream(engine.getSession().getPeerCertificates())
                    .map(X509Certificate.class::cast)
                    .toArray(X509Certificate[]::new);
            clientAuthorities
                    .get()
                    .checkClientTrusted(chain, chain[0].getPublicKey().getAlgorithm());
            return Optional.of(chain[0]);
        } catch (SSLPeerUnverifiedException | CertificateException untrusted) {
            return Optional.empty();
        }
    }

    private static boolean belongsTo(PrivateKey key, X509Certificate certificate) throws GeneralSecurityException {
        Signature signature =
                Signature.getInstance(key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
        signature.initSign(key);
        byte[] proof = signature.sign();
        signature.initVerify(certificate.getPublicKey());
        return signature.verify(proof);
    }
}
