package io.muster.local.internal;

import io.muster.embedded.internal.PrivateFiles;
import io.muster.embedded.internal.StartException;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.IPAddress;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemWriter;

/** The certificate authority of one data directory: ca.pem and ca.key. */
public final class Authority {
    private static final Duration OWN_LIFE = Duration.ofDays(20 * 365);
    private static final Duration ISSUED_LIFE = Duration.ofDays(825);
    private static final SecureRandom RANDOM = new SecureRandom();

    private final X509CertificateHolder certificate;
    private final PrivateKey key;

    private Authority(X509CertificateHolder certificate, PrivateKey key) {
        this.certificate = certificate;
        this.key = key;
    }

    /** Creates the authority if the directory has none. */
    public static Authority open(Path directory) throws IOException, GeneralSecurityException {
        Path certificateFile = directory.resolve("ca.pem");
        Path keyFile = directory.resolve("ca.key");
        if (!Files.exists(certificateFile)) {
            KeyPair keys = newKeys();
            // Two instances' authorities must not share a name, or a trust store that holds both confuses them.
            X500Name name = commonName("Muster local CA " + Integer.toHexString(RANDOM.nextInt()));
            X509v3CertificateBuilder draft = draft(name, name, keys, OWN_LIFE)
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
                    .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign | KeyUsage.cRLSign));
            save(sign(draft, keys.getPrivate()), keys, certificateFile, keyFile);
        }
        return new Authority(
                read(certificateFile, X509CertificateHolder.class),
                new JcaPEMKeyConverter().getPrivateKey(read(keyFile, PrivateKeyInfo.class)));
    }

    /** Writes a new key and a certificate that is good for the host names and IP addresses. */
    public void issueServer(List<String> names, Path certificateFile, Path keyFile)
            throws IOException, GeneralSecurityException {
        KeyPair keys = newKeys();
        GeneralName[] alternatives = names.stream()
                .map(name ->
                        new GeneralName(IPAddress.isValid(name) ? GeneralName.iPAddress : GeneralName.dNSName, name))
                .toArray(GeneralName[]::new);
        X509v3CertificateBuilder draft = leaf(names.get(0), keys, KeyPurposeId.id_kp_serverAuth)
                .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(alternatives));
        save(sign(draft, key), keys, certificateFile, keyFile);
    }

    /** Writes a new key and a certificate with which an endpoint logs in. */
    public void issueClient(String endpoint, Path certificateFile, Path keyFile)
            throws IOException, GeneralSecurityException {
        KeyPair keys = newKeys();
        save(sign(leaf(endpoint, keys, KeyPurposeId.id_kp_clientAuth), key), keys, certificateFile, keyFile);
    }

    private X509v3CertificateBuilder leaf(String name, KeyPair keys, KeyPurposeId purpose)
            throws IOException, GeneralSecurityException {
        return draft(certificate.getSubject(), commonName(name), keys, ISSUED_LIFE)
                .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
                .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
                .addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(purpose))
                .addExtension(
                        Extension.authorityKeyIdentifier,
                        false,
                        new JcaX509ExtensionUtils()
                                .createAuthorityKeyIdentifier(certificate.getSubjectPublicKeyInfo()));
    }

    private static X509v3CertificateBuilder draft(X500Name issuer, X500Name subject, KeyPair keys, Duration life)
            throws IOException, GeneralSecurityException {
        Instant now = Instant.now();
        // An endpoint's clock may be behind.
        Date from = Date.from(now.minus(Duration.ofDays(1)));
        return new JcaX509v3CertificateBuilder(
                        issuer, new BigInteger(127, RANDOM), from, Date.from(now.plus(life)), subject, keys.getPublic())
                .addExtension(
                        Extension.subjectKeyIdentifier,
                        false,
                        new JcaX509ExtensionUtils().createSubjectKeyIdentifier(keys.getPublic()));
    }

    private static X509CertificateHolder sign(X509v3CertificateBuilder draft, PrivateKey signer)
            throws GeneralSecurityException {
        try {
            return draft.build(new JcaContentSignerBuilder("SHA256withECDSA").build(signer));
        } catch (OperatorCreationException e) {
            throw new GeneralSecurityException("ca.key must hold an elliptic-curve key", e);
        }
    }

    private static KeyPair newKeys() throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(new ECGenParameterSpec("secp256r1"));
        return generator.generateKeyPair();
    }

    private static X500Name commonName(String name) {
        return new X500NameBuilder().addRDN(BCStyle.CN, name).build();
    }

    /** The key goes first, since the certificate's presence stands for both. */
    private static void save(X509CertificateHolder certificate, KeyPair keys, Path certificateFile, Path keyFile)
            throws IOException {
        PrivateFiles.write(keyFile, pem("PRIVATE KEY", keys.getPrivate().getEncoded()));
        PrivateFiles.write(certificateFile, pem("CERTIFICATE", certificate.getEncoded()));
    }

    private static String pem(String type, byte[] der) throws IOException {
        StringWriter text = new StringWriter();
        try (PemWriter writer = new PemWriter(text)) {
            writer.writeObject(new PemObject(type, der));
        }
        return text.toString();
    }

    private static <T> T read(Path file, Class<T> type) throws IOException {
        Object content = null;
        if (Files.exists(file)) {
            try (PEMParser parser = new PEMParser(new StringReader(Files.readString(file)))) {
                content = parser.readObject();
            }
        }
        if (!type.isInstance(content)) {
            throw new StartException(file + " is missing or damaged. Restore it, or delete ca.pem"
                    + " to get a new authority, which every endpoint must then be given.");
        }
        return type.cast(content);
    }
}
