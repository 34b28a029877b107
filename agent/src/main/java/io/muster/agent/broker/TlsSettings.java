package io.muster.agent.broker;

import io.muster.agent.host.TextFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;

/** Whom the agent trusts, and its own certificate if it has one. Nothing turns the checks of the server off. */
public final class TlsSettings {
    private static final char[] NO_PASSWORD = {};
    private static final Integer DNS_NAME = 2;

    private final SSLContext context;

    private TlsSettings(SSLContext context) {
        this.context = context;
    }

    public static TlsSettings trusting(List<Path> authorities) throws IOException {
        return create(authorities, new KeyManager[0]);
    }

    public static TlsSettings withClientCertificate(List<Path> authorities, Path certificate, Path key)
            throws IOException {
        List<Certificate> chain = certificates(certificate);
        try {
            KeyStore store = emptyStore();
            store.setKeyEntry("client", privateKey(key, chain.get(0)), NO_PASSWORD, chain.toArray(Certificate[]::new));
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, NO_PASSWORD);
            return create(authorities, keys.getKeyManagers());
        } catch (GeneralSecurityException e) {
            throw new IOException(key + " is not a usable key for " + certificate + ": " + e.getMessage(), e);
        }
    }

    public SSLSocketFactory socketFactory() {
        return context.getSocketFactory();
    }

    /** Runs the handshake on a connected socket and checks the server's identity (RFC 6876 section 3.4.2.1). */
    SSLSocket secure(Socket plain, ServerAddress server) throws IOException {
        SSLSocket socket = (SSLSocket) socketFactory().createSocket(plain, server.host(), server.port(), true);
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        socket.setSSLParameters(parameters);
        try {
            socket.startHandshake();
        } catch (SSLHandshakeException e) {
            if (e.getCause() instanceof CertificateException) {
                throw new IOException(
                        "its certificate was refused (" + innermost(e).getMessage()
                                + "); check --ca, and that the certificate names " + server.host(),
                        e);
            }
            throw e;
        }
        refuseWildcard((X509Certificate) socket.getSession().getPeerCertificates()[0], server.host());
        return socket;
    }

    /** The JDK accepts a wildcard, as browsers do; PT-TLS does not. */
    private static void refuseWildcard(X509Certificate certificate, String host) throws IOException {
        if (host.contains(":") || host.matches("[\\d.]+")) {
            return;
        }
        try {
            Collection<List<?>> names = certificate.getSubjectAlternativeNames();
            if (names == null || names.stream().noneMatch(name -> isDnsName(name, host))) {
                throw new SSLPeerUnverifiedException(
                        "its certificate must have " + host + " as a subject alternative name; a wildcard will not do");
            }
        } catch (CertificateParsingException e) {
            throw new IOException("its certificate cannot be read", e);
        }
    }

    private static boolean isDnsName(List<?> name, String host) {
        return DNS_NAME.equals(name.get(0)) && name.get(1) instanceof String text && text.equalsIgnoreCase(host);
    }

    private static Throwable innermost(Throwable thrown) {
        Throwable cause = thrown.getCause();
        return cause == null ? thrown : innermost(cause);
    }

    private static TlsSettings create(List<Path> authorities, KeyManager[] keys) throws IOException {
        try {
            KeyStore anchors = emptyStore();
            for (Path authority : authorities) {
                for (Certificate certificate : certificates(authority)) {
                    anchors.setCertificateEntry("ca-" + anchors.size(), certificate);
                }
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(anchors);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys, trust.getTrustManagers(), null);
            return new TlsSettings(context);
        } catch (GeneralSecurityException e) {
            throw new IOException("TLS cannot be set up with " + authorities + ": " + e.getMessage(), e);
        }
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }

    private static List<Certificate> certificates(Path file) throws IOException {
        List<Certificate> certificates = new ArrayList<>();
        try {
            for (byte[] der : pemBlocks(file, "CERTIFICATE")) {
                certificates.add(
                        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der)));
            }
        } catch (CertificateException e) {
            throw new IOException(file + " holds a damaged certificate: " + e.getMessage(), e);
        }
        if (certificates.isEmpty()) {
            throw new IOException(file + " holds no PEM certificate");
        }
        return certificates;
    }

    private static PrivateKey privateKey(Path file, Certificate certificate)
            throws IOException, GeneralSecurityException {
        List<byte[]> keys = pemBlocks(file, "PRIVATE KEY");
        if (keys.isEmpty()) {
            throw new IOException(
                    file + " holds no unencrypted PKCS#8 key; convert it with: openssl pkcs8 -topk8 -nocrypt -in KEY");
        }
        return KeyFactory.getInstance(certificate.getPublicKey().getAlgorithm())
                .generatePrivate(new PKCS8EncodedKeySpec(keys.get(0)));
    }

    private static List<byte[]> pemBlocks(Path file, String label) throws IOException {
        try {
            return Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END")
                    .matcher(TextFile.read(file))
                    .results()
                    .map(block -> Base64.getMimeDecoder().decode(block.group(1)))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw new IOException(file + " is not valid PEM: " + e.getMessage(), e);
        }
    }
}
